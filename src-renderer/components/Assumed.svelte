<!-- @component Marks results that rest on the assumed detector. For others it shows nothing. -->
<script lang="ts">
  import { plural } from '../../src-sim/text.ts';

  let { latency }: { latency: number | null | undefined } = $props();
</script>

{#if typeof latency === 'number'}
  <span title="Detection is not simulated: an alarm follows every fault after {plural(latency, 'cycle')}.">
    assumed detector
  </span>
{/if}

<style>
  span {
    flex: none;
    padding: 0 6px;
    border: 1px dashed var(--outcome-due);
    border-radius: var(--radius);
    font-size: var(--text-xs);
    font-weight: 400;
    white-space: nowrap;
  }
</style>
