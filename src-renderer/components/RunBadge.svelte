<!-- @component A run's outcome or, while it has none, its status. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import Assumed from './Assumed.svelte';
  import { outcomeColour } from './outcomes.ts';

  interface Props {
    run: Pick<RunSummary, 'status' | 'outcome'> &
      Partial<Pick<RunSummary, 'assumedLatency' | 'exitCode' | 'failedExperiments'>>;
    label?: string;
    /** Leaves out the mark of the assumed detector, for where that stands elsewhere. */
    isBare?: boolean;
  }
  let { run, label, isBare = false }: Props = $props();

  const outcome = $derived(run.status === 'done' ? run.outcome : null);
  const STATUS_TONES: Record<string, string> = { running: 'var(--accent)', failed: outcomeColour('error') };
  /** Work that is done may still have gone wrong. */
  const trouble = $derived(
    run.status === 'done' && run.failedExperiments
      ? `${grouped(run.failedExperiments)} failed`
      : outcome === 'completed' && run.exitCode
        ? `exit code ${run.exitCode}`
        : undefined,
  );
</script>

<span
  class="badge"
  class:isHollow={!outcome}
  style:--tone={trouble
    ? outcomeColour('due')
    : outcome
      ? outcomeColour(outcome)
      : (STATUS_TONES[run.status] ?? 'var(--muted)')}
  title={outcome && catalogue.outcomes[outcome]}
>
  {label ?? trouble ?? outcome ?? run.status}
</span>
{#if !isBare}<Assumed latency={run.assumedLatency} />{/if}

<style>
  .badge {
    display: inline-flex;
    flex: none;
    align-items: center;
    gap: 6px;
    padding: 2px 9px 2px var(--space-2);
    border-radius: 99px;
    background: color-mix(in srgb, var(--tone) 16%, transparent);
    font-size: var(--text-s);
    font-weight: 500;
    white-space: nowrap;
  }
  .badge::before {
    content: '';
    padding: 2px;
    border: 2px solid var(--tone);
    border-radius: 50%;
    background: var(--tone);
  }
  .isHollow::before {
    background: none;
  }
</style>
