<!-- @component The ways to go on with a campaign or sweep that a budget stopped. For any other it shows nothing. -->
<script lang="ts">
  import { Play } from '@lucide/svelte';
  import type { Extension, SavedRun } from '../../src-main/lab/api.ts';
  import { LEAST_DEFAULT_BUDGET } from '../../src-sim/experiments/campaign/labels.ts';
  import type { PrecisionSummary } from '../../src-sim/experiments/campaign/precision/estimator.ts';
  import { plural } from '../../src-sim/text.ts';
  import { FIRST_SIZES } from '../experiment/sizing.ts';
  import { lab } from '../lab.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { budgetToGoOn } from './precision.ts';

  let { run, precisions }: { run: SavedRun; precisions: PrecisionSummary[] } = $props();

  const budget = $derived(budgetToGoOn(precisions));
  const goOn = (extension: Extension): Promise<void> => attempt(() => lab.proceed(run.id, extension));
</script>

{#if budget}
  <div class="row">
    {#if run.parent}
      <a class="button" href={linkTo('sweep', run.parent)}>Go on from its sweep</a>
    {:else}
      <button class="button" onclick={() => goOn({ budget })}>
        <Play />Go on, with a budget of {plural(budget, 'trial')}{run.kind === 'sweep' ? ' each' : ''}
      </button>
      <!-- While nothing fails, no number of trials meets a relative precision. -->
      {#if precisions.every(({ reached }) => reached === null)}
        <button
          class="button"
          onclick={() =>
            goOn({ precision: FIRST_SIZES.precision, budget: Math.max(budget, LEAST_DEFAULT_BUDGET) })}
        >
          Go on to ±{FIRST_SIZES.precision} instead
        </button>
      {/if}
    {/if}
  </div>
{/if}
