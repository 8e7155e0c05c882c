/** Takes a campaign by precision from a job folder, by steering it again over the chunks that the shards have saved. */
import type { Store } from '../../../db/store.ts';
import type { CampaignPlan } from '../../../src-sim/experiments/campaign/plan.ts';
import { budgetOf } from '../../../src-sim/experiments/campaign/precision/goal.ts';
import type { Campaign } from '../../../src-sim/experiments/campaign/survey.ts';
import { equalData } from '../../../src-sim/state/equality.ts';
import * as jobs from '../../simulator/job.ts';
import { Refused, type ResultFiles } from '../../simulator/result-files.ts';
import { referenceOf, SavedSteering } from '../saved-steering.ts';

export const OTHER_RUN = 'rests on another fault-free run than the rest, so another simulator made it';

/** Trials are saved about this many at a time. */
const BATCH = 5000;

/** Makes a change to the library, which took so many seconds of the cluster's time. A change that is not made returns false. */
type Save = (change: () => false | void, seconds: number) => void;

/** Whether its goal has been changed here since the job was written, so that the job's shards will not finish it. */
export function isOutgrown(store: Store, { id, experiment }: jobs.JobItem): boolean {
  const { campaign } = store.get(id).experiment;
  return (['precision', 'relativePrecision', 'budget'] as const).some(
    (key) => campaign?.[key] !== experiment.campaign?.[key],
  );
}

/** Returns whether the library has a plan to go on from. */
async function takePlan(store: Store, files: ResultFiles, item: jobs.JobItem, save: Save): Promise<boolean> {
  const { id } = item;
  const name = jobs.planNameOf(item);
  const found = await files.read<jobs.PlanResult>(name);
  if (!found) return false;
  if ('error' in found) return (save(() => store.jobs.settle(id, 'failed', found.error), 0), false);
  const { plan, result, hostSeconds } = found;
  const ours = store.batches.planOf<CampaignPlan>(id);
  if (ours && !equalData([ours.survey, ours.sampling?.census], [plan.survey, plan.sampling.census]))
    throw new Refused(name, OTHER_RUN);
  if (!ours)
    save(() => {
      if (store.batches.planOf(id)) return false;
      store.batches.setPlan(id, plan, budgetOf((item.experiment as Campaign).campaign), result);
      store.trials.add(id, [], plan.survey, hostSeconds);
    }, hostSeconds);
  return true;
}

/** Throws Refused at a damaged file, having taken the trials before it. */
export async function mergeRounds(
  store: Store,
  files: ResultFiles,
  item: jobs.JobItem,
  save: Save,
): Promise<void> {
  if (!(await takePlan(store, files, item, save))) return;
  const reference = referenceOf(store, item.id);
  if (reference && reference.status !== 'done' && reference.status !== 'failed') return;
  const steering = new SavedSteering(store, item.id);
  let [saved, seconds] = [steering.finished, 0];
  const flush = (): void => {
    if (steering.finished === saved && !steering.isOver) return;
    const write = steering.advance(seconds);
    save(() => {
      // Someone else may have been collecting meanwhile, and got further.
      if (store.summary(item.id).finished > steering.finished) return false;
      write();
      if (steering.isOver) store.jobs.settle(item.id, 'done');
    }, seconds);
    [saved, seconds] = [steering.finished, 0];
  };
  try {
    while (!steering.isOver) {
      if (steering.finished - saved >= BATCH) flush();
      const [draw] = steering.needed();
      const { name, site, from } = jobs.chunkOf(item, steering.plan.survey, draw);
      const found = await files.read<jobs.ChunkResult>(name);
      if (!found) return;
      // An earlier collection has counted the time of a chunk that it took in part.
      if (draw.number === from) seconds += found.hostSeconds;
      found.trials.forEach((settled, place) => steering.offer({ site, number: from + place }, settled));
      steering.take();
    }
  } finally {
    flush();
  }
}
