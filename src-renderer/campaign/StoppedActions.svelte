<!-- @component In a list, what can be done with a campaign, sweep or bench run that stopped short. For other work it shows nothing. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { lab } from '../lab.svelte.ts';
  import { repeat } from '../library/actions.ts';
  import { isOtherVersion } from '../library/versions.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { isGoing, isWaiting } from './live.svelte.ts';

  let { run }: { run: RunSummary } = $props();
  const { id, kind, name, status } = $derived(run);
</script>

{#if kind !== 'run' && status !== 'done' && status !== 'submitted' && !isGoing(run)}
  {#if isOtherVersion(run)}
    <button
      class="button"
      title="Faultline {run.simulatorVersion} began it, so it cannot be resumed"
      aria-label="Run afresh: {name}"
      onclick={() => attempt(() => repeat(run))}
    >
      Run afresh
    </button>
  {:else}
    <button class="button" aria-label="Resume: {name}" onclick={() => attempt(() => lab.proceed(id))}>
      Resume
    </button>
  {/if}
  {#if isWaiting(run)}
    <button class="button" aria-label="Cancel {name}" onclick={() => attempt(() => lab.cancel(id))}>
      Cancel
    </button>
  {/if}
{/if}
