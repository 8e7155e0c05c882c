<!-- @component The usual precisions, each with the time that it would take on this computer. -->
<script lang="ts">
  import { halfWidthText, PRECISION_LEVELS, shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import { levelOf } from './sizing.ts';
  import { roughTime, worstCaseText } from './summary.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const PATH = ['campaign', 'precision'];

  function timeAt(level: number): string {
    const { levels, estimate, error } = wizard.timing;
    const forecast = levels?.[level];
    if (!forecast)
      return estimate || error || wizard.problems.length > 0 ? 'Time not known' : 'Estimating the time…';
    return estimate?.bound === 'most'
      ? `At most ${roughTime(forecast.mostSeconds)}`
      : `About ${roughTime(forecast.seconds)}${worstCaseText(forecast, '\nAt most ')}`;
  }

  const choices = $derived(
    PRECISION_LEVELS.map(({ label, precision }, level) => ({
      id: shareAsText(precision),
      title: `${label}, ${halfWidthText(precision)}`,
      summary: timeAt(level),
    })),
  );
</script>

<div>
  <ChoiceCards
    label="Level of precision"
    {choices}
    value={choices[levelOf(wizard.get(PATH))]?.id}
    onchange={(precision) => wizard.set(PATH, precision)}
  />
</div>

<style>
  /* Room for both lines from the start, so that the form holds still when the times arrive. */
  div :global(.help) {
    min-height: 2lh;
    white-space: pre-line;
  }
</style>
