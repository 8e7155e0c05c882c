/** What a sweep's chart can show of each row. */
import type { SweepRow, SweepView } from '../../src-main/lab/api.ts';
import type { Estimate } from '../../src-sim/experiments/campaign/intervals.ts';
import type { Pooled } from '../../src-sim/experiments/campaign/summary.ts';
import { fewListed } from '../../src-sim/text.ts';
import { isAllStorage, storageOf } from '../campaign/scopes.ts';
import { exactly, scaled } from '../charts/estimates.ts';

export interface Measure {
  id: string;
  label: string;
  unit: string;
  of(row: SweepRow): Estimate | null | undefined;
  /** Its mean, where seeds are swept. Without this, each seed is a series of its own. */
  overSeeds?(mean: SweepView['overSeeds'][number]): Estimate | null;
  /** What a picture of it must say of these rows. */
  caveat?(rows: SweepRow[]): string | false;
}

/** Whether some campaign has trials that the totals of storage leave out. */
export const goesBeyondStorage = (rows: SweepRow[]): boolean =>
  rows.some((row) => row.pooled && !isAllStorage(row));

/** Whether some campaign is by precision, so that its shares are not ratios of trials. */
export const isWeighted = (rows: SweepRow[]): boolean => rows.some(({ precision }) => precision);

const percentFailing = (pooled: Pooled | undefined): Estimate | null =>
  pooled?.judged ? scaled(pooled.shares.failure, 100) : null;

function storageOnly(rows: SweepRow[]): string | false {
  const sites = [...new Set(rows.flatMap(({ outsideStorage }) => outsideStorage?.sites ?? []))];
  return sites.length > 0 && `Storage only: leaves out ${fewListed(sites, 'event and component site')}.`;
}

export const MEASURES: Measure[] = [
  {
    id: 'trials',
    label: 'Trials that fail',
    unit: '% of trials that fail',
    of: ({ pooled }) => percentFailing(pooled),
    caveat: (rows) =>
      rows.some(({ pooled }) => (pooled?.sites.length ?? 0) > 1) && 'Trials at every site, not weighted.',
  },
  {
    id: 'sites',
    label: 'Share that fails, over all sites',
    unit: '% that fail, mean of the sites',
    of: ({ pooled }) => percentFailing(pooled),
    caveat: (rows) =>
      rows.some(({ pooled }) => (pooled?.sites.length ?? 0) > 1) &&
      'Each site counts equally, whatever its size.',
  },
  {
    id: 'failures',
    label: 'Expected failures',
    unit: 'expected failures, bit-cycles',
    of: (row) => storageOf(row)?.expectedFailures,
    caveat: storageOnly,
  },
  {
    id: 'share',
    label: 'Share that fails',
    unit: '% of storage faults that fail',
    of: (row) => {
      const storage = storageOf(row);
      return storage && scaled(storage.shares.failure, 100);
    },
    caveat: storageOnly,
  },
  {
    id: 'outside',
    label: 'Event and component faults that fail',
    unit: '% of faults outside storage that fail',
    of: ({ storage, outsideStorage }) => storage && percentFailing(outsideStorage),
    caveat: (rows) =>
      rows.some(({ outsideStorage }) => (outsideStorage?.sites.length ?? 0) > 1) &&
      'Each site counts equally.',
  },
  {
    id: 'cycles',
    label: 'Run time',
    unit: 'cycles',
    of: ({ runTime }) => (runTime === null ? null : exactly(runTime)),
    overSeeds: ({ cycles }) => cycles,
    caveat: includesCorrupted,
  },
  {
    id: 'overhead',
    label: 'Run-time overhead',
    unit: '% over unprotected',
    of: ({ overhead }) => (overhead === null ? null : exactly(100 * overhead)),
    overSeeds: ({ overhead }) => overhead && scaled(overhead, 100),
    caveat: includesCorrupted,
  },
];

function includesCorrupted(rows: SweepRow[]): string | false {
  return rows.some(({ run }) => run.outcome === 'sdc') && 'Some of these runs ended with a wrong result.';
}

/** Those that some row has. Of failures, the first covers every site that was struck. */
export function measuresOf(rows: SweepRow[]): Measure[] {
  const unsuited = !goesBeyondStorage(rows) ? ['trials', 'sites'] : [isWeighted(rows) ? 'trials' : 'sites'];
  return MEASURES.filter((measure) => rows.some(measure.of) && !unsuited.includes(measure.id));
}
