/** The commands that read saved runs. */
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import { grouped } from '../../src-sim/text.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table, tell } from './print.ts';
import { printDetails, printRun, runAsJson } from './report.ts';

export async function showCommand(id: string, options: CommonOptions): Promise<void> {
  const run = await withLab(options, ({ api }) => api.getRun(id));
  if (options.json) return printJson(runAsJson(run));
  printRun(run, true);
  printDetails(run);
}

const percent = (share: number | null): string =>
  share === null ? '-' : `${share < 0 ? '' : '+'}${(100 * share).toFixed(3)}%`;

export async function compareCommand(ids: string[], options: CommonOptions): Promise<void> {
  const { runs, ...comparison } = await withLab(options, ({ api }) => api.compare(ids));
  const { differences, overheads, warnings } = comparison;
  for (const warning of warnings) tell(`faultline: ${warning}`);
  if (options.json) return printJson({ ...comparison, runs: runs.map(runAsJson) });
  const counted = CATALOGUE.statistics.filter(({ name }) => runs.some(({ result }) => result.stats[name]));
  print(
    table([
      ['run', ...runs.map(({ id }, index) => (index === 0 ? `${id} (baseline)` : id))],
      ['name', ...runs.map(({ name }) => name)],
      ['outcome', ...runs.map(({ result }) => result.outcome)],
      ['cycles', ...runs.map(({ result }) => grouped(result.cycles))],
      ...(['cycles', 'traffic', 'storage'] as const).map((cost) => [
        `${cost} overhead`,
        ...overheads.map((run) => percent(run[cost])),
      ]),
      [],
      ...counted.map(({ name }) => [
        name,
        ...runs.map(({ result }) => (name in result.stats ? grouped(result.stats[name]) : '-')),
      ]),
    ]),
  );
  if (differences.length === 0) return;
  print(
    `\nSettings that differ\n${table(differences.map(({ path, values }) => [path, ...values.map((value) => value ?? '-')]))}`,
  );
}
