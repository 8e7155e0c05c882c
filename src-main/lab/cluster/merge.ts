/** Takes the results in a job folder into the library. Doing it again changes nothing. */
import { basename } from 'node:path';
import type { JobRecord } from '../../../db/jobs.ts';
import type { Store } from '../../../db/store.ts';
import type { CampaignPlan } from '../../../src-sim/experiments/campaign/plan.ts';
import { isByPrecision } from '../../../src-sim/experiments/campaign/settings.ts';
import { equalData } from '../../../src-sim/state/equality.ts';
import * as jobs from '../../simulator/job.ts';
import { Refused, ResultFiles } from '../../simulator/result-files.ts';
import { isOutgrown, mergeRounds, OTHER_RUN } from './merge-rounds.ts';

export interface Merged {
  isChanged: boolean;
  /** Pieces that the library still lacks, with the reason if there is a file and it was not taken. */
  lacking: (jobs.Piece & { refused?: { file: string; reason: string } })[];
}

function isInLibrary(store: Store, piece: jobs.Piece): boolean {
  const { id, experiment } = piece.item;
  const { status } = store.summary(id);
  if (status === 'done' || status === 'failed') return true;
  const plan = experiment.campaign && store.batches.planOf<CampaignPlan>(id);
  if (!plan || plan.sampling) return false;
  const range = jobs.rangeOf(piece, experiment.campaign?.trials ?? plan.survey.trials);
  return store.trials.missing(id, ...range).length === 0;
}

function take(store: Store, piece: jobs.Piece, found: jobs.PieceResult): void {
  const { id } = piece.item;
  if ('error' in found) return store.jobs.settle(id, 'failed', found.error);
  if (!('trials' in found)) return store.finish(id, found.result, found.hostSeconds);
  const { survey, result, trials, warnings, hostSeconds } = found;
  const plan = store.batches.planOf<CampaignPlan>(id);
  if (plan && !equalData({ ...plan.survey, trials: 0 }, { ...survey, trials: 0 }))
    throw new Refused(jobs.nameOf(piece), OTHER_RUN);
  // The campaign's total may have been raised or lowered here since the job was written.
  const { planned: ours, experiment } = store.get(id);
  const planned = plan || experiment.campaign?.trials ? (ours ?? 0) : survey.trials;
  if (!plan || warnings)
    store.batches.setPlan(id, { survey: plan?.survey ?? survey, warnings: warnings ?? [] }, planned, result);
  const wanted = trials.filter(({ trial }) => trial.index < planned);
  store.trials.add(id, wanted, survey, hostSeconds);
  if (store.summary(id).finished === planned) store.jobs.settle(id, 'done');
}

export async function merge(store: Store, record: JobRecord, job: jobs.Job): Promise<Merged> {
  const { simulatorVersion, kind } = store.get(job.id);
  const files = new ResultFiles(record.folder, record.digest, simulatorVersion);
  const merged: Merged = { isChanged: false, lacking: [] };
  const save = (change: () => unknown, seconds: number): void => {
    store.write(() => {
      if (change() === false || kind !== 'sweep') return;
      store.batches.advanceSweep(job.id, seconds);
      const { finished, planned } = store.summary(job.id);
      if (finished === planned) store.jobs.settle(job.id, 'done');
    });
    merged.isChanged = true;
  };
  for (const piece of jobs.piecesOf(job)) {
    if (isInLibrary(store, piece)) continue;
    try {
      if (!isByPrecision(piece.item.experiment.campaign)) {
        const found = await files.read<jobs.PieceResult>(jobs.nameOf(piece));
        // Someone else may have been collecting meanwhile.
        if (found)
          save(
            () => !isInLibrary(store, piece) && take(store, piece, found),
            'hostSeconds' in found ? found.hostSeconds : 0,
          );
      } else if (piece.part === 0) await mergeRounds(store, files, piece.item, save);
      merged.lacking.push(piece);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const file = jobs.fileNamed(record.folder, error.result);
      merged.lacking.push({
        ...piece,
        refused: { file, reason: `refused: results/${basename(file)} ${error.message}` },
      });
    }
  }
  // A later piece may have shown that the whole campaign fails.
  return {
    ...merged,
    lacking: merged.lacking.filter((piece) => !isInLibrary(store, piece) && !isOutgrown(store, piece.item)),
  };
}
