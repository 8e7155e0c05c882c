<!-- @component How long the draft would take on this computer, from a short trial run. -->
<script lang="ts">
  import type { WorkSize } from '../../src-main/lab/api.ts';
  import type { TimeEstimate } from '../../src-main/lab/setup-api.ts';
  import { plural } from '../../src-sim/text.ts';
  import { compact, sentence } from '../format.ts';
  import { lab, type LabError } from '../lab.svelte.ts';
  import { submitted } from './draft.svelte.ts';
  import { roughTime } from './summary.ts';

  /** `isDoomed` is set if the trial run has failed as the campaign would. */
  let { size, isDoomed = $bindable() }: { size: WorkSize; isDoomed: boolean } = $props();

  const SETTLING_MS = 700;
  const BOUNDS = { about: 'About', least: 'More than', most: 'At most' };
  const CAVEATS = {
    about: '',
    least: 'The length of your program is not known.',
    most: 'Most trials end early, so expect far less.',
  };

  let estimate = $state.raw<TimeEstimate | null>(null);
  let error = $state('');
  const subject = $derived(JSON.stringify({ ...submitted()[0], name: '' }));

  $effect(() => {
    void subject;
    let isCurrent = true;
    [estimate, error] = [null, ''];
    const timer = setTimeout(() => {
      lab.estimate(...submitted()).then(
        (answer) => isCurrent && (estimate = answer),
        ({ message, isInput }: LabError) =>
          isCurrent && ([error, isDoomed] = [message, isInput && size.kind === 'campaign']),
      );
    }, SETTLING_MS);
    return () => {
      isCurrent = isDoomed = false;
      clearTimeout(timer);
    };
  });
</script>

<span role="status" aria-label="Estimated time">
  {#if estimate}
    {@const { seconds, bound, workers, cycles } = estimate}
    <strong>{BOUNDS[bound]} {roughTime(seconds)}</strong>
    {size.kind === 'run' ? 'at full speed' : `on ${plural(workers, 'host core')}`}
    <span class="help detail">
      {#if size.kind === 'sweep'}Scaled from the first combination.
      {:else if cycles !== null}Without faults, a run takes {compact(cycles)} cycles.{/if}
      {CAVEATS[bound]}
    </span>
  {:else if error}<span class="problem">{sentence(error)}</span>
  {:else}<span class="muted">Timing a short trial run…</span>{/if}
</span>

<style>
  .detail {
    display: block;
  }
</style>
