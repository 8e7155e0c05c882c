/** A sweep, for a script and for a person. */
import { grouped, percent } from '../../src-sim/text.ts';
import type { LabApi, SweepView } from '../lab/api.ts';
import { campaignAsJson, failureColumns } from './campaign-report.ts';
import { change, print, table } from './print.ts';
import { progressText, runAsJson, stateText } from './report.ts';

export const settingsText = (settings: Record<string, string>): string =>
  Object.entries(settings)
    .map(([path, value]) => `${path} ${value}`)
    .join(', ');

export async function sweepAsJson(
  api: LabApi,
  { run, rows, invalid, overSeeds, warnings, draft }: SweepView,
): Promise<object> {
  const {
    id,
    name,
    kind,
    createdAt,
    status,
    error,
    planned,
    finished,
    failedExperiments,
    hostSeconds,
    simulatorVersion,
  } = run;
  const runs = [];
  for (const { run: child, settings, baseline, overhead } of rows) {
    const whole =
      child.kind === 'campaign'
        ? campaignAsJson(await api.campaign(child.id))
        : runAsJson(await api.getRun(child.id));
    runs.push({ settings, baseline, overhead, ...whole });
  }
  return {
    id,
    name,
    kind,
    createdAt,
    status,
    error,
    planned,
    finished,
    failedExperiments,
    runs,
    invalid,
    overSeeds,
    warnings,
    hostSeconds,
    simulatorVersion,
    experiment: draft,
  };
}

export function printSweep({ run, rows, invalid, overSeeds }: SweepView, isSaved: boolean): void {
  const paths = [...new Set(rows.flatMap(({ settings }) => Object.keys(settings)))];
  const cell = (row: SweepView['rows'][number], path: string): string =>
    row.settings[path] ?? (path === 'schemes' ? row.run.schemes.join(' + ') : '-');
  const failures = failureColumns(rows);
  const lines = rows.map((row, place) => [
    ...(isSaved ? [row.run.id] : []),
    ...paths.map((path) => cell(row, path)),
    stateText(row.run),
    row.run.cycles === null ? '' : grouped(row.run.cycles),
    change(row.overhead),
    ...failures.map((column) => column[1 + place]),
  ]);
  print(`sweep  ${isSaved ? `${run.id}  ` : ''}${run.name}, ${progressText(run)}, ${run.status}\n`);
  print(
    table([
      [
        ...(isSaved ? ['id'] : []),
        ...paths,
        'outcome',
        'cycles',
        'overhead',
        ...failures.map(([title]) => title),
      ],
      ...lines,
    ]),
  );
  const means = overSeeds.map(({ settings, seeds, cycles, overhead }) => [
    settingsText(settings) || 'all',
    String(seeds),
    `${grouped(cycles.value)} ± ${grouped(cycles.high - cycles.value)}`,
    overhead ? `${change(overhead.value)} ± ${percent(overhead.high - overhead.value, 3)}` : '-',
  ]);
  if (means.length > 0)
    print(`\n${table([['mean, with its 95% interval', 'seeds', 'cycles', 'overhead'], ...means])}`);
  if (invalid.length > 0)
    print(`\nLeft out\n${table(invalid.map(({ settings, reason }) => [settingsText(settings), reason]))}`);
}
