/** Gives a campaign that has stopped, or each in a sweep, a new size. Its saved trials are always kept. */
import type { Store } from '../../db/store.ts';
import { check } from '../../src-sim/declarations/schema.ts';
import { InputError } from '../../src-sim/errors.ts';
import { budgetOf } from '../../src-sim/experiments/campaign/precision/goal.ts';
import {
  CAMPAIGN_SCHEMA,
  type CampaignSettings,
  isByPrecision,
} from '../../src-sim/experiments/campaign/settings.ts';
import { ambiguousMargins } from '../../src-sim/experiments/warnings/guesses.ts';
import { grouped } from '../../src-sim/text.ts';
import type { Extension, RunSummary } from './api.ts';
import { blame } from './inputs.ts';
import { renamePoints } from './sweep-edits.ts';

type Sizes = Pick<CampaignSettings, keyof Extension>;

const KEYS = ['trials', 'precision', 'relativePrecision', 'budget'] as const;

export function readExtension(written: Extension): Sizes {
  const given = KEYS.filter((key) => written[key] !== undefined);
  const campaign = Object.fromEntries(given.map((key) => [key, written[key] ?? '']));
  // A budget is refused without a precision, which the saved campaign has.
  const { value, problems } = check(
    CAMPAIGN_SCHEMA,
    given.join() === 'budget' ? { ...campaign, precision: '1%' } : campaign,
  );
  const [problem] = [...problems, ...ambiguousMargins({ campaign }, true)];
  if (problem)
    blame(problem.path.slice(-1), () => {
      throw new InputError(problem.message);
    });
  return Object.fromEntries(given.map((key) => [key, value?.[key]]));
}

/** The total can also be lowered, as after a slip, as far as the trials that are saved. */
function setTrials(store: Store, run: RunSummary, campaigns: RunSummary[], trials: number): void {
  const least = Math.max(...campaigns.map(({ id }) => store.trials.reach(id)));
  if (trials < least) {
    const isOver = campaigns.every(({ finished, planned }) => finished === planned);
    throw new InputError(
      isOver
        ? `"${run.name}" already plans ${grouped(least)} trials, and has run them; give a larger total`
        : `"${run.name}" has saved trials that this total would leave out; give at least ${least}`,
    );
  }
  store.batches.setTrials(run.id, trials);
}

function setGoal(store: Store, run: RunSummary, campaigns: RunSummary[], { budget, ...goal }: Sizes): void {
  const least = Math.max(...campaigns.map(({ finished }) => finished));
  if (budget !== undefined && budget < least)
    throw new InputError(
      `"${run.name}" has saved trials that this budget would leave out; give at least ${least}`,
    );
  const precisions = isByPrecision(goal) && { precision: null, relativePrecision: null, ...goal };
  store.batches.setGoal(run.id, { ...precisions, budget });
  // The default budget shrinks with a coarser precision.
  const budgets = campaigns.map(
    ({ id, finished }) => budgetOf(store.get(id).experiment.campaign as CampaignSettings) - finished,
  );
  if (budgets.some((left) => left < 0)) store.batches.setGoal(run.id, { budget: least });
}

/** Call it inside a write. */
export function extend(store: Store, run: RunSummary, sizes: Sizes): void {
  if (Object.keys(sizes).length === 0) return;
  const campaigns = (run.kind === 'sweep' ? store.batches.childrenOf(run.id) : [run]).filter(
    ({ kind }) => kind === 'campaign',
  );
  if (campaigns.length === 0)
    throw new InputError(
      `"${run.name}" is a ${run.kind === 'bench' ? 'bench run, which has' : 'sweep of runs, which have'} no trials`,
    );
  const { trials } = sizes;
  if (campaigns.some((campaign) => campaign.isByPrecision !== (trials === undefined)))
    throw new InputError(
      trials === undefined
        ? `"${run.name}" shares its trials equally among the sites, so it cannot go on by precision; give a number of trials, or run it again with a precision`
        : `"${run.name}" goes by precision, so its number of trials cannot be set; give a finer precision or a larger budget`,
    );
  if (trials === undefined) setGoal(store, run, campaigns, sizes);
  else setTrials(store, run, campaigns, trials);
  renamePoints(store, run.id);
}
