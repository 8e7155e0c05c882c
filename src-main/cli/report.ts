/** A saved run, for a script and for a person. */
import { stringify } from 'yaml';
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';
import { grouped, percent, plain, relativeErrorText } from '../../src-sim/text.ts';
import type { RunSummary, SavedRun } from '../lab/api.ts';
import { assumptionsOf, exitDoubtsOf } from '../lab/views.ts';
import { print, table } from './print.ts';

const BUSIEST = 8;

export function runAsJson(run: SavedRun): object {
  const { id, name, kind, createdAt, status, error, simulatorVersion, hostSeconds, experiment, result } = run;
  const outcome = status === 'failed' ? 'error' : null;
  return {
    id,
    name,
    kind,
    createdAt,
    status,
    outcome,
    ...result,
    error,
    hostSeconds,
    simulatorVersion,
    experiment,
  };
}

/** How a run ended, or else its status. An exit code of 0 goes without saying. */
export const stateText = ({ outcome, status, exitCode }: RunSummary): string =>
  outcome ? `${outcome}${exitCode ? `, exit code ${exitCode}` : ''}` : status;

/** How far a campaign, sweep or bench run has got. A sweep's failed experiments are not counted as done. */
export const progressText = ({ finished, planned, failedExperiments: failed }: RunSummary): string =>
  `${grouped(finished - failed)} of ${grouped(planned ?? 0)}${failed > 0 ? `, ${grouped(failed)} failed` : ''}`;

export function resultRows(result: RunResult): string[][] {
  const { corruption, stats } = result;
  const difference = corruption?.firstDifference;
  const missRate = stats['l1d.misses'] / Math.max(1, stats['l1d.hits'] + stats['l1d.misses']);
  const rows = [
    ['outcome', result.detail ? `${result.outcome}: ${result.detail}` : result.outcome],
    ...result.faults.map(({ fault, struck, note, strikes }) => [
      'fault',
      `${fault.site}${struck === null ? ' did not strike' : ` at cycle ${grouped(struck)}`}: ${note}${strikes > 1 ? `; it struck ${grouped(strikes)} times` : ''}`,
    ]),
    difference && [`line ${difference.line}`, difference.actual],
    difference && ['should be', difference.expected],
    corruption?.largestRelativeError && [
      'largest error',
      relativeErrorText(corruption.largestRelativeError, corruption.relativeTo),
    ],
    result.exitCode !== null && ['exit code', String(result.exitCode)],
    result.region &&
      result.cycles !== result.whole.cycles && [
        'measured',
        `the region from cycle ${grouped(result.region.start)} to ${grouped(result.region.end)} of ${grouped(result.whole.cycles)}`,
      ],
    ['cycles', grouped(result.cycles)],
    ['instructions', grouped(result.instructions)],
    ['L1D misses', `${grouped(stats['l1d.misses'])} (${percent(missRate, 2)})`],
    ['traffic', `${grouped(stats['traffic.bytes'])} bytes`],
    result.alarms + result.recoveries > 0 && ['alarms', `${result.alarms}, recoveries ${result.recoveries}`],
    ...result.files.map(({ name, size }) => [
      'wrote',
      `${name} (${grouped(size)} bytes; --json has its content)`,
    ]),
  ];
  return rows.filter((row) => Array.isArray(row));
}

export function printRun(run: SavedRun, isSaved: boolean): void {
  const { result } = run;
  if (result?.output) {
    const exact = result.outputBase64 ? Buffer.from(result.outputBase64, 'base64') : result.output;
    process.stdout.write(process.stdout.isTTY ? plain(result.output.replaceAll('\r\n', '\n')) : exact);
    print(result.output.endsWith('\n') ? '' : '\n');
  }
  const rows = result
    ? resultRows(result)
    : [['status', run.error ? `${run.status}: ${run.error}` : run.status]];
  rows.push(...[...assumptionsOf(run), ...exitDoubtsOf(run)].map((text) => ['note', text]));
  if (run.hostSeconds !== null) rows.push(['host time', `${run.hostSeconds.toFixed(2)} s`]);
  print(table([['run', isSaved ? `${run.id}  ${run.name}` : `${run.name} (not saved)`], ...rows]));
}

export function printDetails({ result, experiment, simulatorVersion }: SavedRun): void {
  const counted = CATALOGUE.statistics.filter(({ name }) => result?.stats[name] !== undefined);
  if (result)
    print(`\n${table(counted.map(({ name, unit }) => [name, `${grouped(result.stats[name])} ${unit}`]))}`);
  const links =
    result?.links.filter(({ bytes, isDead }) => bytes > 0 || isDead).sort((a, b) => b.busy - a.busy) ?? [];
  const load = (busy: number): string => percent(busy / (result?.whole.cycles ?? 1));
  const rows = links
    .slice(0, BUSIEST)
    .map(({ name, bytes, busy, waited, isDead }) => [
      name + (isDead ? ' (dead)' : ''),
      grouped(bytes),
      load(busy),
      grouped(waited),
    ]);
  if (rows.length > 0) print(`\n${table([['busiest links', 'bytes', 'load', 'cycles waited'], ...rows])}`);
  print(`\n# The experiment, as run by Faultline ${simulatorVersion}\n${stringify(experiment).trimEnd()}`);
}
