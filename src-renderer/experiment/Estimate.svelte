<!-- @component How long the draft would take on this computer, from a short trial run. -->
<script lang="ts">
  import type { WorkSize } from '../../src-main/lab/api.ts';
  import { plural } from '../../src-sim/text.ts';
  import { compact, sentence } from '../format.ts';
  import { roughTime, roughTrials, worstCaseText } from './summary.ts';
  import type { Timing } from './timing.svelte.ts';

  let { size, timing }: { size: WorkSize; timing: Timing } = $props();
  const { estimate, error } = $derived(timing);

  const BOUNDS = { about: 'About', least: 'More than', most: 'At most' };
  const CAVEATS = {
    about: '',
    least: 'The length of your program is not known.',
    most: 'Most trials end early, so expect far less.',
  };
</script>

<span role="status" aria-label="Estimated time">
  {#if estimate}
    {@const { seconds, bound, workers, cycles, forecast } = estimate}
    <strong>{BOUNDS[bound]} {roughTime(seconds)}</strong>
    {size.kind === 'run' ? 'at full speed' : `on ${plural(workers, 'host core')}`}
    <span class="help detail">
      {#if forecast && bound === 'about'}
        It is likely to need about {roughTrials(forecast.trials)}{worstCaseText(
          forecast,
          ', and takes at most ',
        )}.
      {/if}
      {#if size.kind === 'sweep'}Scaled from the first combination.
      {:else if cycles !== null}Without faults, a run takes {compact(cycles)} cycles.{/if}
      {CAVEATS[bound]}
    </span>
  {:else if error}<span class="problem">{sentence(error.message)}</span>
  {:else}<span class="muted">Timing a short trial run…</span>{/if}
</span>

<style>
  .detail {
    display: block;
  }
</style>
