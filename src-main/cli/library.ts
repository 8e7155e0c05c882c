/** The commands that read saved runs. */
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import { grouped } from '../../src-sim/text.ts';
import { benchAsJson, printComparedBenches } from './bench-report.ts';
import { campaignAsJson, failureColumns } from './campaign-report.ts';
import { printAny, tellOtherVersion } from './follow.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { change, print, printJson, table, tell } from './print.ts';
import { printDetails, runAsJson, stateText } from './report.ts';

export function showCommand(id: string, options: CommonOptions): Promise<void> {
  return withLab(options, async ({ api }) => {
    const run = await api.getRun(id);
    tellOtherVersion(run);
    await printAny(api, run, options.json);
    if (!options.json && run.kind !== 'sweep' && run.kind !== 'bench') printDetails(run);
  });
}

export async function compareCommand(ids: string[], options: CommonOptions): Promise<void> {
  const benches = await withLab(options, async ({ api }) =>
    (await api.getRun(ids[0])).kind === 'bench' ? api.compareBenches(ids) : undefined,
  );
  if (benches) {
    const { views, ...rest } = benches;
    for (const warning of rest.warnings) tell(`faultline: ${warning}`);
    return options.json
      ? printJson({ ...rest, runs: views.map(benchAsJson) })
      : printComparedBenches(benches);
  }
  const { runs, campaigns, summaries, ...comparison } = await withLab(options, async ({ api }) => {
    const compared = await api.compare(ids);
    return {
      ...compared,
      campaigns: await Promise.all(
        compared.runs.map(({ id, kind }) => (kind === 'campaign' ? api.campaign(id) : undefined)),
      ),
    };
  });
  const { differences, overheads, warnings } = comparison;
  for (const warning of warnings) tell(`faultline: ${warning}`);
  if (options.json)
    return printJson({
      ...comparison,
      runs: runs.map((run, i) => (campaigns[i] ? campaignAsJson(campaigns[i]) : runAsJson(run))),
    });
  const counted = CATALOGUE.statistics.filter(({ name }) => runs.some(({ result }) => result.stats[name]));
  print(
    table([
      ['run', ...runs.map(({ id }, index) => (index === 0 ? `${id} (baseline)` : id))],
      ['name', ...runs.map(({ name }) => name)],
      ['outcome', ...runs.map((run) => (run.outcome ? stateText(run) : `${grouped(run.finished)} trials`))],
      ...failureColumns(summaries),
      ['cycles', ...runs.map(({ result }) => grouped(result.cycles))],
      ...(['cycles', 'traffic', 'storage'] as const).map((cost) => [
        `${cost} overhead`,
        ...overheads.map((run) => change(run[cost])),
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
