import { LibraryError } from '../../db/failures.ts';
import { WorkTaken } from '../../db/owners.ts';
import { messageOf } from '../../src-sim/errors.ts';
import type { RunSummary } from './api.ts';
import { carryOutCampaign } from './campaign-job.ts';
import { argumentsOf } from './inputs.ts';
import { stopwatch, type Work } from './work.ts';
import { Stopped } from './workers.ts';

async function carryOutRun(id: string, { store, save, workers }: Work): Promise<void> {
  const { result, hostSeconds } = await workers.run((simulator) => {
    const { experiment } = store.get(id);
    save(() => store.batches.setStatus(id, 'running'));
    return simulator.call(
      'run',
      experiment,
      { ...store.inputsOf(id), args: argumentsOf(experiment.workload) },
      {},
    );
  });
  save(() => store.finish(id, result, hostSeconds));
}

/** Runs go side by side, and campaigns one after another on all workers. One that fails does not stop the rest. */
export async function carryOutSweep(id: string, work: Work): Promise<void> {
  const { store, save } = work;
  const lap = stopwatch();
  const carryOut = async (child: RunSummary): Promise<void> => {
    try {
      if (child.kind === 'run') await carryOutRun(child.id, work);
      else {
        save(() => store.batches.setStatus(child.id, 'running'));
        await carryOutCampaign(child.id, work);
        save(() => store.batches.setStatus(child.id, 'done'));
      }
    } catch (error) {
      if ([Stopped, LibraryError, WorkTaken].some((kind) => error instanceof kind)) throw error;
      store.abandon(child.id, 'failed', messageOf(error));
    }
    save(() => store.batches.advanceSweep(id, lap()));
  };
  save(() => store.batches.advanceSweep(id, 0));
  const open = store.batches.childrenOf(id).filter(({ status }) => status !== 'done');
  await Promise.all(open.filter(({ kind }) => kind === 'run').map(carryOut));
  for (const child of open) if (child.kind === 'campaign') await carryOut(child);
}
