<script lang="ts" module>
  /** What has been typed into each model. It outlives the screen. */
  const typed = $state<Record<string, Record<string, unknown> | undefined>>({});
</script>

<script lang="ts">
  import type { Calculation, Calculator } from '../../src-sim/models/calculator.ts';
  import { percentage } from '../../src-sim/text.ts';
  import { short } from '../charts/estimates.ts';
  import Figures from '../charts/Figures.svelte';
  import { curves } from '../charts/plots.ts';
  import Tiles from '../charts/Tiles.svelte';
  import Introduction from '../components/Introduction.svelte';
  import Warnings from '../components/Warnings.svelte';
  import ParameterField from '../forms/ParameterField.svelte';
  import type { FormModel } from '../forms/settings.ts';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';

  let { model }: { model: Omit<Calculator, 'calculate'> } = $props();

  const answer = new Resource(() => lab.calculate(model.id, typed[model.id] ?? {}));
  const problems = $derived(answer.value?.problems ?? []);
  /** From the last values that were valid, so that the screen holds still over a half-typed one. */
  let calculation = $state.raw<Calculation>();
  $effect(() => {
    if (answer.value?.calculation) calculation = answer.value.calculation;
  });

  const form: FormModel = {
    get: ([key]) => typed[model.id]?.[key],
    set: ([key], value) => (typed[model.id] = { ...typed[model.id], [key]: value }),
    problemAt: ([key]) => problems.find(({ path }) => path[0] === key)?.message,
  };

  function textOf({ value, unit, decimals }: Calculation['figures'][number]): string {
    if (!Number.isFinite(value)) return '–';
    const write = decimals === undefined ? short : (number: number): string => number.toFixed(decimals);
    return unit.startsWith('%') ? percentage(value, write) : write(value);
  }

  const warnings = $derived([
    ...(answer.error ? [answer.error] : []),
    ...problems.filter(({ path }) => path.length === 0).map(({ message }) => message),
  ]);
</script>

<Introduction about={model}>
  <div class="fields">
    {#each Object.entries(model.parameters) as [key, parameter] (key)}
      <!-- A real number takes the same box as a whole one. -->
      <ParameterField
        parameter={parameter.kind === 'real' ? { ...parameter, kind: 'integer' } : parameter}
        path={[key]}
        model={form}
      />
    {/each}
  </div>
  <div class="row">
    <p class="help grow"><strong>Assumes:</strong> {model.assumptions}</p>
    <button class="button" disabled={!typed[model.id]} onclick={() => (typed[model.id] = undefined)}>
      Reset
    </button>
  </div>
</Introduction>
<Warnings {warnings} />
{#if calculation}
  <div class="stack" class:isStale={!answer.value?.calculation}>
    <Tiles
      tiles={calculation.figures.map((figure) => ({
        label: figure.label,
        value: { text: textOf(figure), range: figure.unit },
      }))}
    />
    <Figures
      figures={calculation.plots.map((plot) => ({
        title: plot.title,
        height: 240,
        views: [{ label: '', make: () => curves(plot) }],
      }))}
    />
  </div>
{/if}

<style>
  .isStale {
    opacity: 0.4;
  }
</style>
