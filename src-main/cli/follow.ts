/** Waits for work to end, and prints it. */
import { InputError } from '../../src-sim/errors.ts';
import { reachedText } from '../../src-sim/experiments/campaign/precision/wording.ts';
import { grouped } from '../../src-sim/text.ts';
import type { LabApi, SavedRun } from '../lab/api.ts';
import type { Lab } from '../lab/lab.ts';
import { isOtherVersion, otherVersionText } from '../lab/versions.ts';
import { benchAsJson, printBench } from './bench-report.ts';
import { printCampaign, printCampaignJson } from './campaign-report.ts';
import { censusText } from './census-report.ts';
import { printJson, tell } from './print.ts';
import { printRun, runAsJson } from './report.ts';
import { INTERRUPTED, onStop } from './stopping.ts';
import { printSweep, sweepAsJson } from './sweep-report.ts';

const CLEAR_LINE = '\r\x1b[K';

function durationText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

async function progressText(api: LabApi, id: string): Promise<string | undefined> {
  const queued = (await api.queue()).find(({ run }) => run.id === id);
  if (queued) {
    const { run, secondsLeft } = queued;
    if (run.kind === 'campaign' && run.cycles === null) return 'surveying the fault-free run';
    const left = secondsLeft === null ? '' : `, about ${durationText(secondsLeft)} left`;
    const precision =
      run.kind === 'campaign' && run.isByPrecision && (await api.campaign(id)).summary?.precision;
    if (precision)
      return `${grouped(run.finished)} of about ${grouped(run.planned ?? 0)} trials done, at ${reachedText(precision)}${left}`;
    return `${grouped(run.finished)} of ${grouped(run.planned ?? 0)}${run.kind === 'campaign' ? ' trials' : run.kind === 'bench' ? ' faults' : ''} done${left}`;
  }
  const progress = await api.progress(id);
  const doing = progress?.phase === 'judging' ? '; finishing the fault-free run' : '';
  return progress
    ? `cycle ${grouped(progress.cycles)}, ${grouped(progress.instructions)} instructions${doing}`
    : undefined;
}

/** Shows progress, in place on a terminal and now and then in a log. Ctrl-C cancels a run, and pauses anything else. */
export async function follow(lab: Lab, id: string): Promise<SavedRun> {
  const { api } = lab;
  const over = lab.whenOver(id);
  const { kind, finished, isByPrecision } = await api.getRun(id);
  const { isTTY } = process.stderr;
  const stop = (): void => void (kind === 'run' ? api.cancel(id) : api.pause(id)).catch(() => undefined);
  const show = async (): Promise<void> => {
    const text = await progressText(api, id);
    if (text) process.stderr.write(isTTY ? CLEAR_LINE + text : `${text}\n`);
  };
  const timer = isTTY || kind !== 'run' ? setInterval(() => void show(), isTTY ? 500 : 15_000) : undefined;
  // The census is a result in itself, so it is shown as soon as it is in.
  const tellCensus = async (): Promise<void> => {
    const view = await api.campaign(id);
    if (!view.summary) return;
    clearInterval(censusTimer);
    if (isTTY) process.stderr.write(CLEAR_LINE);
    if (view.census) tell(`${censusText(view)}\n`);
  };
  const awaitsCensus = kind === 'campaign' && finished === 0 && isByPrecision;
  const censusTimer = awaitsCensus ? setInterval(() => void tellCensus(), 250) : undefined;
  const release = onStop(stop);
  const failure = await over;
  release();
  clearInterval(timer);
  clearInterval(censusTimer);
  if (isTTY) process.stderr.write(CLEAR_LINE);
  if (failure instanceof InputError) throw failure;
  return api.getRun(id);
}

/** If another version made it, says what that rules out and how to run it afresh. */
export function tellOtherVersion(run: SavedRun): void {
  if (isOtherVersion(run)) tell(`faultline: ${otherVersionText(run)}`);
}

/** `more` is added to a campaign's or sweep's JSON. */
export async function printAny(
  api: LabApi,
  run: SavedRun,
  isJson = false,
  isSaved = true,
  more = {},
): Promise<void> {
  if (run.kind === 'run')
    return isJson ? printJson({ ...runAsJson(run), saved: isSaved }) : printRun(run, isSaved);
  if (run.kind === 'bench') {
    const bench = await api.bench(run.id);
    for (const warning of bench.warnings) tell(`faultline: ${warning}`);
    return isJson ? printJson({ ...benchAsJson(bench), saved: isSaved }) : printBench(bench, isSaved);
  }
  const view = await (run.kind === 'sweep' ? api.sweep(run.id) : api.campaign(run.id));
  for (const warning of view.warnings) tell(`faultline: ${warning}`);
  if ('rows' in view)
    return isJson ? printJson({ ...(await sweepAsJson(api, view)), ...more }) : printSweep(view, isSaved);
  return isJson ? printCampaignJson(api, view, more) : printCampaign(view, isSaved);
}

/** Follows work and prints it. Returns the exit status. */
export async function seeThrough(lab: Lab, id: string, isJson = false, isSaved = true): Promise<number> {
  const run = await follow(lab, id);
  await printAny(lab.api, run, isJson, isSaved);
  const message = run.error ?? (run.kind === 'run' ? run.result?.detail : undefined);
  if (message && (isJson || !process.stdout.isTTY))
    tell(`faultline: ${run.outcome ?? run.status}: ${message}`);
  if (run.status === 'paused' && isSaved)
    tell(`faultline: paused; "faultline resume ${run.id}" goes on from here`);
  return run.status === 'done' ? 0 : run.status === 'failed' ? 1 : INTERRUPTED;
}
