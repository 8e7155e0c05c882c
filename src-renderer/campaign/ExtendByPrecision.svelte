<!-- @component Asks for a finer precision or a larger budget, for a campaign by precision or a sweep of them. -->
<script lang="ts">
  import { ListPlus } from '@lucide/svelte';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import { CAMPAIGN_LABELS, shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
  import type { PrecisionSummary } from '../../src-sim/experiments/campaign/precision/estimator.ts';
  import { plural } from '../../src-sim/text.ts';
  import PopoverForm from '../components/PopoverForm.svelte';
  import Segments from '../components/Segments.svelte';
  import { FIRST_SIZES } from '../experiment/sizing.ts';
  import { sentence } from '../format.ts';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { budgetToGoOn } from './precision.ts';

  let { run, precisions }: { run: SavedRun; precisions: PrecisionSummary[] } = $props();

  const KINDS = [
    { value: 'precision', label: 'Absolute' },
    { value: 'relativePrecision', label: 'Relative' },
  ] as const;

  let typed = $state<{ kind?: (typeof KINDS)[number]['value']; goal?: string; budget?: string }>({});

  const savedKind = $derived(run.experiment.campaign?.precision ? 'precision' : 'relativePrecision');
  const kind = $derived(typed.kind ?? savedKind);
  const targets = $derived([...new Set(precisions.map(({ target }) => target))]);
  const budgets = $derived([...new Set(precisions.map(({ budget }) => budget))]);
  const largerBudget = $derived(budgetToGoOn(precisions));
  const suggestedGoal = $derived.by(() => {
    if (kind !== savedKind) return String(FIRST_SIZES[kind]);
    const isMet = run.status === 'done' && !largerBudget && targets.length > 0;
    return isMet ? shareAsText(Math.min(...targets) / 2) : '';
  });
  const goal = $derived(typed.goal ?? suggestedGoal);
  const budget = $derived(typed.budget ?? String(largerBudget ?? ''));

  /** A sweep's campaigns may differ, and then no one value is named. */
  const now = (values: string[]): string => (values.length === 1 ? `Now ${values[0]}. ` : '');

  async function onsubmit(): Promise<void> {
    await lab.proceed(run.id, { [kind]: goal.trim() || undefined, budget: budget.trim() || undefined });
    typed = {};
  }
</script>

<PopoverForm action="Extend" icon={ListPlus} confirm="Run the rest" {onsubmit}>
  {#snippet children(problem)}
    <Segments
      label="Kind of precision"
      options={KINDS}
      value={kind}
      onchange={(next) => (typed = { kind: next, budget: typed.budget })}
    />
    <TextField
      label={CAMPAIGN_LABELS[kind]}
      help="{now(
        kind === savedKind ? targets.map(shareAsText) : [],
      )}Halving it takes up to four times the trials."
      placeholder="unchanged"
      value={goal}
      onchange={(text) => (typed.goal = text)}
    />
    <TextField
      label={run.kind === 'sweep' ? 'Budget of each campaign' : 'Budget'}
      help="{now(
        budgets.map((trials) => plural(trials, 'trial')),
      )}The saved trials are kept, and count towards it."
      unit="trials"
      placeholder={run.experiment.campaign?.budget ? 'unchanged' : 'automatic'}
      value={budget}
      onchange={(text) => (typed.budget = text)}
    />
    {#if problem}<p class="problem" role="alert">{sentence(problem)}</p>{/if}
  {/snippet}
</PopoverForm>
