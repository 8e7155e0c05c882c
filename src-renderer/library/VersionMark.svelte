<!-- @component Marks, in a list, work that another version made. For other work it shows nothing. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { isOtherVersion } from './versions.ts';

  let { run }: { run: RunSummary } = $props();
</script>

{#if isOtherVersion(run)}
  <span
    class="help"
    title="Made by Faultline {run.simulatorVersion}. It cannot be resumed or extended, and may not replay exactly."
  >
    {run.simulatorVersion}
  </span>
{/if}

<style>
  span {
    flex: none;
    padding: 0 6px;
    border-radius: var(--radius);
    background: var(--canvas);
    font-size: var(--text-xs);
    font-weight: 400;
  }
</style>
