<!-- @component How the share of failures has settled and, by precision, how its interval has closed on the target. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import Chart from '../charts/Chart.svelte';
  import type { AnyChart } from '../charts/engine.ts';
  import { scaled, shortPercentage } from '../charts/estimates.ts';
  import { band } from '../charts/intervals.ts';
  import { labelledLines } from '../charts/plots.ts';
  import SavePicture from '../charts/SavePicture.svelte';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { closingLinesOf } from './convergence.ts';
  import { shownPrecision } from './precision.ts';
  import { ALL_STORAGE, ALL_TRIALS, OUTSIDE_STORAGE, type Scope } from './scopes.ts';

  interface Props {
    run: SavedRun;
    summary: CampaignSummary;
    scope: Scope;
    /** The confidence, as text. */
    level: string;
  }
  let { run, summary, scope, level }: Props = $props();
  const { precision } = $derived(summary);

  /** Before this the interval spans nearly everything, and would flatten the rest. */
  const FIRST_TRIALS_A_SITE = 8;
  const ALONG = 'trials of the campaign';
  const VIEWS = [
    { value: 'closing', label: 'Half-width' },
    { value: 'share', label: 'Share' },
  ] as const;

  let chosen = $state<(typeof VIEWS)[number]['value']>('closing');
  const convergence = new Resource(() => lab.convergence(run.id));
  const steps = $derived(convergence.value ?? []);

  function shareChart(): AnyChart {
    const all = steps.flatMap(({ trials, storage, pooled, sites, precision }) => {
      const others = precision?.totals.find(({ of }) => of === 'others')?.failure;
      const share = { ...sites, [ALL_STORAGE]: storage, [OUTSIDE_STORAGE]: others, [ALL_TRIALS]: pooled }[
        scope.id
      ];
      return share ? { x: trials, ...scaled(share, 100) } : [];
    });
    const settled = all.filter(({ x }) => x >= FIRST_TRIALS_A_SITE * summary.sites.length);
    return band('% that fail', ALONG, settled.length > 3 ? settled : all);
  }

  function closingChart(): AnyChart {
    const lines = closingLinesOf(steps);
    const points = lines.flatMap((line) => line.points);
    const [trials, widths] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    const spanOf = (values: number[], slack: number): object =>
      values.length > 0 ? { min: Math.min(...values) / slack, max: Math.max(...values) * slack } : {};
    return labelledLines(
      { label: ALONG, isLog: true, ...spanOf(trials, 1) },
      { label: 'half-width, % points', isLog: true, ...spanOf(widths, 1.3) },
      lines,
    );
  }

  const { make, note, label } = $derived.by(() => {
    if (!precision || chosen === 'share')
      return {
        make: shareChart,
        note: `The share that fails, within its ${level} interval: ${scope.label.toLowerCase()}`,
        label: `The share of failures as trials accumulate, now ${shortPercentage(100 * scope.shares.failure.value)}%`,
      };
    const { text, range } = shownPrecision(precision);
    return {
      make: closingChart,
      note: `Half the width of the ${level} interval of the share that fails, after each round of trials`,
      label: `The half-width as trials accumulate, now ${text}, ${range}`,
    };
  });
</script>

<Panel title="Convergence">
  {#snippet actions()}
    {#if precision}
      <Segments label="Convergence of" options={VIEWS} value={chosen} onchange={(view) => (chosen = view)} />
    {/if}
    <SavePicture title="Convergence" height={260} {make} />
  {/snippet}
  <Chart {label} height={200} config={make()} />
  <p class="help">{note}.</p>
</Panel>
