/** Starts a saved run's experiment again, as it was or with a change. */
import type { Offer, Progress, SavedRun, StartOptions } from '../../src-main/lab/api.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';
import { grouped } from '../../src-sim/text.ts';
import { setValueAt } from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { goTo } from '../shell/router.svelte.ts';
import { toasts } from '../shell/toasts.svelte.ts';
import { directions } from './directions.ts';
import { watchingPace } from './pace.ts';

/** The same machine, program and faults, at full speed. */
export async function runAgain({ id, name, experiment }: SavedRun): Promise<void> {
  goTo('monitor', await lab.start({ ...experiment, name }, { inputsFrom: id }), id);
}

/** As `runAgain`, but only as far as a cycle, where it pauses to be looked into. */
export async function inspectAt({ id, name, experiment, result }: SavedRun, cycle: number): Promise<void> {
  const options = { inputsFrom: id, pauseAt: cycle, pace: watchingPace(experiment, result) };
  goTo('monitor', await lab.start({ ...experiment, name }, options), id);
}

/** Starts an autopsy's experiment, and pauses it one step before its first fault strikes. */
export async function watchFault(
  inputsFrom: string,
  experiment: Experiment,
  result: RunResult,
): Promise<void> {
  const { quantum } = experiment.machine;
  const strike = result.events.find(({ kind }) => kind === 'fault');
  const pauseAt = Math.max(0, quantum * Math.floor(((strike?.cycle ?? 0) - 1) / quantum));
  const options = { inputsFrom, pauseAt, pace: watchingPace(experiment, result), pausesOnAlarm: true };
  const id = await lab.start({ ...experiment }, options);
  if (strike) {
    const text = `The fault strikes at cycle ${grouped(strike.cycle)}. Step to see it, or resume at a pace that can be watched.`;
    directions.set(id, { text, core: strike.core });
  }
  goTo('monitor', id);
}

async function startChanged(run: SavedRun, offer: Offer, options: StartOptions = {}): Promise<string> {
  const experiment = { ...structuredClone(run.experiment), name: offer.scheme ? '' : run.name };
  for (const { path, value } of offer.changes) setValueAt(experiment, path, value);
  const id = await lab.start(experiment, { inputsFrom: run.id, ...options });
  if (offer.summary) toasts.show({ text: `This run ${offer.summary}.` });
  return id;
}

/** As `runAgain`, with another scheme or other settings. */
export async function repeatWith(run: SavedRun, offer: Offer): Promise<void> {
  goTo('monitor', await startChanged(run, offer), run.id);
}

/** Puts a changed run in the place of one that is going: with its faults so far, and paused at the same cycle. */
export async function restartWith(run: SavedRun, progress: Progress, offer: Offer): Promise<void> {
  const experiment = { ...run.experiment, faults: progress.faults.map(({ fault }) => fault) };
  const { cycles: pauseAt, pace, pausesOnAlarm } = progress;
  const id = await startChanged({ ...run, experiment }, offer, { pauseAt, pace, pausesOnAlarm });
  goTo('monitor', id);
  // It may have ended by itself in the meantime.
  if (await lab.progress(run.id)) await lab.cancel(run.id);
}
