<!-- @component Says what cannot be done with work that another version made, and runs it afresh. For other work it shows nothing. -->
<script lang="ts">
  import { History, RotateCw } from '@lucide/svelte';
  import type { RunKind, RunSummary } from '../../src-main/lab/api.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { repeat } from './actions.ts';
  import { isOtherVersion } from './versions.ts';

  let { run }: { run: RunSummary } = $props();

  const LIMITS: Record<RunKind, string> = {
    run: 'an autopsy, a repeat or an inspection simulates it again, and may not match what is saved',
    campaign: 'it cannot be resumed or extended, and a trial that is opened or watched may end differently',
    sweep: 'it cannot be resumed or extended, and its runs may replay differently',
    bench: 'it cannot be resumed, and a fault that is tried here may end differently',
  };
  const isOnCluster = $derived(run.status === 'submitted' && !run.parent);
</script>

{#if isOtherVersion(run)}
  <div class="callout warning" role="note" aria-label="Made by another version">
    <History />
    <p class="grow">
      <strong>
        Faultline {run.simulatorVersion} made this {run.kind === 'bench' ? 'bench run' : run.kind}.
      </strong>
      Under {catalogue.version}, {LIMITS[run.kind]}.
      {#if isOnCluster}
        Its job folder has its own simulator, so its shards can still be run there and collected.
      {/if}
    </p>
    <button
      class="button"
      title="Run it from the start on this computer, with its saved settings, program and inputs. This one is kept."
      onclick={() => attempt(() => repeat(run))}
    >
      <RotateCw />Run afresh
    </button>
  </div>
{/if}
