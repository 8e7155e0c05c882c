/** Takes the results in a job folder into the library. Doing it again changes nothing. */
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { JobRecord } from '../../../db/jobs.ts';
import type { Store } from '../../../db/store.ts';
import { messageOf } from '../../../src-sim/errors.ts';
import { equalData } from '../../../src-sim/state/equality.ts';
import * as jobs from '../../simulator/job.ts';
import type { CampaignPlan } from '../campaign-job.ts';

/** Its message says what is wrong with a result's file. */
class Refused extends Error {}

export interface Merged {
  isChanged: boolean;
  /** Pieces that the library still lacks, with the reason if there is a file and it was not taken. */
  lacking: (jobs.Piece & { refusal?: string })[];
}

function isInLibrary(store: Store, piece: jobs.Piece): boolean {
  const { id, experiment } = piece.item;
  const { status } = store.summary(id);
  if (status === 'done' || status === 'failed') return true;
  const plan = experiment.campaign && store.batches.planOf<CampaignPlan>(id);
  if (!plan) return false;
  const range = jobs.rangeOf(piece, experiment.campaign?.trials ?? plan.survey.trials);
  return store.trials.missing(id, ...range).length === 0;
}

/** undefined if it has not been saved yet. */
async function readPiece(
  { folder, digest }: JobRecord,
  piece: jobs.Piece,
  version: string,
): Promise<jobs.PieceResult | undefined> {
  let stamp: Partial<jobs.PieceStamp> | undefined;
  let result: unknown;
  try {
    const lines = (await readFile(jobs.fileOf(folder, piece), 'utf8')).split('\n', 2);
    [stamp, result] = lines.map((line) => JSON.parse(line) as object);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Refused(
      error instanceof SyntaxError ? 'is cut short or garbled' : `cannot be read (${messageOf(error)})`,
    );
  }
  if (typeof stamp?.simulatorVersion !== 'string' || !result) throw new Refused('is cut short or garbled');
  if (stamp.simulatorVersion !== version)
    throw new Refused(
      `was made by simulator version ${stamp.simulatorVersion.slice(0, 40)}, and the job by ${version}`,
    );
  if (stamp.job !== digest || stamp.piece !== jobs.nameOf(piece)) throw new Refused('belongs to other work');
  if (stamp.digest !== jobs.digestOfData(result)) throw new Refused('has changed since it was saved');
  return result as jobs.PieceResult;
}

function take(store: Store, { item: { id } }: jobs.Piece, found: jobs.PieceResult): void {
  if ('error' in found) return store.jobs.settle(id, 'failed', found.error);
  if (!('trials' in found)) return store.finish(id, found.result, found.hostSeconds);
  const { survey, result, trials, warnings, hostSeconds } = found;
  const plan = store.batches.planOf<CampaignPlan>(id);
  if (plan && !equalData({ ...plan.survey, trials: 0 }, { ...survey, trials: 0 }))
    throw new Refused('rests on another fault-free run than the rest, so another simulator made it');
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
  const merged: Merged = { isChanged: false, lacking: [] };
  for (const piece of jobs.piecesOf(job)) {
    if (isInLibrary(store, piece)) continue;
    try {
      const found = await readPiece(record, piece, simulatorVersion);
      if (!found) {
        merged.lacking.push(piece);
        continue;
      }
      store.write(() => {
        // Someone else may have been collecting meanwhile.
        if (isInLibrary(store, piece)) return;
        take(store, piece, found);
        if (kind !== 'sweep') return;
        store.batches.advanceSweep(job.id, 'hostSeconds' in found ? found.hostSeconds : 0);
        const { finished, planned } = store.summary(job.id);
        if (finished === planned) store.jobs.settle(job.id, 'done');
      });
      merged.isChanged = true;
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      const refusal = `refused: results/${basename(jobs.fileOf(record.folder, piece))} ${error.message}`;
      merged.lacking.push({ ...piece, refusal });
    }
  }
  // A later piece may have shown that the whole campaign fails.
  return { ...merged, lacking: merged.lacking.filter((piece) => !isInLibrary(store, piece)) };
}
