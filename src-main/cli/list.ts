import { IN_MEMORY } from '../../db/database.ts';
import { readName } from '../../src-sim/declarations/spelling.ts';
import { CATALOGUE } from '../../src-sim/experiments/catalogue.ts';
import { parameterRows } from '../../src-sim/experiments/reference.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { grouped } from '../../src-sim/text.ts';
import { isOtherVersion } from '../lab/versions.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table } from './print.ts';
import { progressText, stateText } from './report.ts';

interface Listing {
  items: readonly { id: string }[];
  rows: string[][];
}

const listing = <T extends { id: string }>(
  items: readonly T[],
  head: string[],
  row: (item: T) => string[],
): Listing => ({
  items,
  rows: [['id', ...head], ...items.map((item) => [item.id, ...row(item)])],
});

const minuteOf = (iso: string): string => iso.slice(0, 16).replace('T', ' ');

const described = (items: readonly { id: string; summary: string }[]): Listing =>
  listing(items, ['summary'], ({ summary }) => [summary]);

/** Of the default machine, and then of one that has every optional part; with each scheme in turn. */
function allSites(): Promise<Site[]> {
  return withLab({ library: IN_MEMORY }, async ({ api }) => {
    const full = { preset: 'out-of-order-8', machine: { victim: { entries: 8 } } };
    const drafts = [{}, full].flatMap((base) =>
      CATALOGUE.schemes.map(({ id }) => ({ ...base, workload: CATALOGUE.workloads[0].id, schemes: [id] })),
    );
    const sites = (await Promise.all(drafts.map((draft) => api.check(draft)))).flatMap(
      (checked) => checked.sites ?? [],
    );
    return sites
      .filter((site, index) => sites.findIndex(({ id }) => id === site.id) === index)
      .sort((a, b) => (a.id < b.id ? -1 : 1));
  });
}

export const LISTS = {
  runs: async (options: CommonOptions): Promise<Listing> =>
    listing(
      (await withLab(options, ({ api }) => api.listRuns())).runs,
      ['started (UTC)', 'outcome', 'cycles', 'name'],
      (run) => [
        minuteOf(run.createdAt),
        run.kind === 'run' ? stateText(run) : `${run.kind}, ${run.status}, ${progressText(run)}`,
        run.cycles === null ? '' : grouped(run.cycles),
        isOtherVersion(run) ? `${run.name} (Faultline ${run.simulatorVersion})` : run.name,
      ],
    ),
  deleted: async (options: CommonOptions): Promise<Listing> =>
    listing(
      (await withLab(options, ({ api }) => api.deletedRuns())).runs,
      ['deleted (UTC)', 'kept until', 'kind', 'name'],
      (run) => [minuteOf(run.deletedAt), minuteOf(run.keptUntil), run.kind, run.name],
    ),
  schemes: async (): Promise<Listing> => described(CATALOGUE.schemes),
  presets: async (): Promise<Listing> => described(CATALOGUE.presets),
  workloads: async (): Promise<Listing> => described(CATALOGUE.workloads),
  circuits: async (): Promise<Listing> =>
    described(await withLab({ library: IN_MEMORY }, ({ api }) => api.circuits())),
  studies: async (): Promise<Listing> => described(CATALOGUE.studies),
  sites: async (): Promise<Listing> =>
    listing(await allSites(), ['entries', 'bits each', 'what it is'], (site) => [
      grouped(site.entries),
      String(site.width),
      site.help,
    ]),
  parameters: async (): Promise<Listing> =>
    listing(parameterRows(), ['default', 'values', 'meaning'], (row) => [row.default, row.values, row.help]),
  statistics: async (): Promise<Listing> =>
    listing(
      CATALOGUE.statistics.map((statistic) => ({ id: statistic.name, ...statistic })),
      ['unit', 'meaning'],
      ({ unit, help }) => [unit, help],
    ),
};

export async function listCommand(what: string, options: CommonOptions): Promise<void> {
  const name = readName(what, Object.keys(LISTS) as (keyof typeof LISTS)[], 'list');
  const { items, rows } = await LISTS[name](options);
  const none = name === 'deleted' ? 'Nothing was deleted recently.' : `There are no ${name} yet.`;
  if (options.json) printJson(items);
  else print(items.length > 0 ? table(rows) : none);
}
