import type { Store } from '../../db/store.ts';
import { baselineOf, type CampaignPlan } from '../../src-sim/experiments/campaign/plan.ts';
import type { Sampling } from '../../src-sim/experiments/campaign/precision/goal.ts';
import { Steering } from '../../src-sim/experiments/campaign/precision/steering.ts';
import type { Campaign } from '../../src-sim/experiments/campaign/survey.ts';
import type { SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import type { RunSummary } from './api.ts';
import type { SweepPlan } from './sweep-plan.ts';
import { viewCampaign } from './views.ts';

/** The campaign whose estimate a relative precision may be taken from: in a sweep, the same one unprotected. */
export function referenceOf(store: Store, id: string): RunSummary | undefined {
  const { parent, experiment } = store.get(id);
  if (!parent || experiment.campaign?.relativePrecision === undefined) return undefined;
  const children = store.batches.childrenOf(parent);
  const { points } = store.batches.planOf<SweepPlan>(parent) as SweepPlan;
  return children[points[children.findIndex((child) => child.id === id)].baseline ?? -1];
}

/** A campaign by precision that goes on from its saved plan and trials. */
export class SavedSteering extends Steering {
  /** With the baseline's estimate as it is now. */
  readonly plan: CampaignPlan & { sampling: Sampling };
  private isPlanSaved = false;
  private unsaved: SettledTrial[] = [];

  constructor(
    private readonly store: Store,
    private readonly id: string,
  ) {
    const saved = store.batches.planOf<CampaignPlan>(id) as Required<CampaignPlan>;
    const reference = referenceOf(store, id);
    const summary = reference?.status === 'done' ? viewCampaign(store, reference.id).summary : null;
    const sampling = { census: saved.sampling.census, baseline: summary ? baselineOf(summary) : undefined };
    const { campaign } = store.get(id).experiment as Campaign;
    super(campaign, saved.survey, sampling, store.trials.tallies(id, ['order']));
    this.plan = { ...saved, sampling };
  }

  override take(): SettledTrial[] {
    const taken = super.take();
    this.unsaved = this.unsaved.concat(taken);
    return taken;
  }

  /** Takes the trials whose turn has come, and returns the write that saves all that are unsaved. `seconds` is the host time since the last. */
  advance(seconds: number): () => void {
    const { store, id, plan, isPlanSaved } = this;
    this.take();
    const trials = this.unsaved.splice(0);
    const { planned, ending } = this;
    const revised = ending || !isPlanSaved ? { ...plan, sampling: { ...plan.sampling, ending } } : undefined;
    this.isPlanSaved = true;
    return () => {
      store.trials.add(id, trials, plan.survey, seconds);
      store.batches.revisePlan(id, planned, revised);
    };
  }
}
