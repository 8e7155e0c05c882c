import type { RunResult } from '../../experiments/result.ts';
import { Measurements, type Setup } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  mean,
  rounded,
  ruledClaim,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';

/** The inputs are small, so the timers, caches and buffers shrink together by this much. */
const SCALE = 64;
const TIMER = 20_000_000 / SCALE;
const ENTRIES = 8192 / SCALE;
const SHORT = { shortTimer: TIMER / 10 };
const workloadsOf = ({ isQuick }: Bench): string[] => (isQuick ? ['lu'] : ['fft', 'lu', 'radix', 'grid']);
const coresOf = ({ isQuick }: Bench): number[] => (isQuick ? [8] : [8, 16, 32]);

function under(cores: number, id: 'drsm' | 'drsm-l' | 'none', settings: object = {}): Setup {
  const own = id === 'drsm-l' ? { lineBuffer: ENTRIES, counterBuffer: ENTRIES, checkpointCost: 20 } : {};
  return {
    preset: 'drsm-l',
    machine: { cores, l1d: { size: '2 KiB' }, l2: { size: 2 ** 20 / SCALE } },
    schemes: id === 'none' ? [] : [{ id, timer: TIMER, ...own, ...settings }],
  };
}

function checkpointsOf({ coreStats }: RunResult, core: number): number {
  return Object.entries(coreStats).reduce(
    (sum, [name, counts]) => sum + (/^drsm(\.members|-l\..*Checkpoints)$/.test(name) ? counts[core] : 0),
    0,
  );
}

const forFullBuffers = ({ stats }: RunResult): number =>
  stats['drsm-l.lineBufferCheckpoints'] + stats['drsm-l.counterBufferCheckpoints'];

function stall(bench: Bench): Findings {
  const result = bench.run({
    preset: 'drsm-l',
    machine: { cores: 1 },
    workload: { name: 'sha', size: 'test' },
  });
  const each = result.stats['drsm-l.stalled'] / checkpointsOf(result, 0);
  const simulated = { basis: 'simulated', kind: 'exact' } as const;
  return {
    claims: [
      exactClaim(
        { claim: 'Saving 8,192 lines at 200 MHz', basis: 'simulated', where: 'Section V' },
        ['41'],
        [(each - 316) / 200],
        ' µs',
      ),
      ruledClaim(
        {
          ...simulated,
          claim: 'The stall for 9.62 checkpoints',
          published: '81890 cycles',
          measured: `${Math.round(9.62 * each)} cycles`,
          rule: 'within 0.1%; the 316 cycles beyond the lines are taken from this table, so it checks only that they are charged',
          where: 'Table 2',
        },
        Math.abs((9.62 * each) / 81_890 - 1) < 0.001,
      ),
      sizeClaim(
        "The timer's checkpoints, as a share of run time",
        'Table 2',
        [0.04],
        (100 * each) / 20e6,
        '%',
      ),
    ],
    tables: [],
  };
}

function against(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const rows = coresOf(bench).flatMap((cores) =>
    workloadsOf(bench).map((name) => {
      const [base, drsm, logged] = (['none', 'drsm', 'drsm-l'] as const).map((id) =>
        measured.run(name, under(cores, id)),
      );
      const lead = (settings: object): ReturnType<Measurements['overhead']> =>
        measured.overhead(name, under(cores, 'drsm', settings), under(cores, 'drsm-l', settings));
      const counts = (['drsm', 'drsm-l'] as const).map(
        (id) =>
          checkpointsOf(measured.run(name, under(cores, id, SHORT)), 0) /
          checkpointsOf(id === 'drsm' ? drsm : logged, 0),
      );
      return {
        cores,
        name,
        leads: [lead({}), lead(SHORT)],
        stalls: [drsm, logged].map(
          ({ stats, cycles }) => (100 * (stats['drsm.stalled'] ?? stats['drsm-l.stalled'])) / cores / cycles,
        ),
        upgrades: [drsm, logged].map(
          ({ stats }) => stats['coherence.upgrades'] / base.stats['coherence.upgrades'],
        ),
        counts,
        fills: (forFullBuffers(logged) * TIMER) / cores / logged.cycles,
        ratio: logged.stats['drsm-l.counterEntries'] / logged.stats['drsm-l.lineEntries'],
      };
    }),
  );
  const means = (pick: (row: (typeof rows)[number]) => number[]): number[] =>
    [0, 1].map((i) => mean(rows.map((row) => pick(row)[i]).filter(Number.isFinite)));
  const [leads, stalls, upgrades, counts] = [
    means((row) => row.leads.map(({ value }) => value)),
    means((row) => row.stalls),
    means((row) => row.upgrades),
    means((row) => row.counts),
  ];
  return {
    claims: [
      trendClaim(
        'Time stalled in checkpoints under DRSM and DRSM-L',
        'Tables 2 and 3',
        ['1.3 to 5.9%, and far less', figures(stalls, '%')],
        'DRSM stalls more',
        stalls[0] > stalls[1],
      ),
      trendClaim(
        'How much longer DRSM takes than DRSM-L',
        'Section VII.D',
        ['4.8 to 9.1%', figures([leads[0]], '%')],
        'it takes longer',
        leads[0] > 0,
      ),
      trendClaim(
        "The same when core 3's timer is ten times shorter",
        'Section VII.D',
        ['19 to 27%', figures([leads[1]], '%')],
        'the gap widens',
        leads[1] > leads[0],
      ),
      trendClaim(
        'How many times as often another core then checkpoints, under DRSM and DRSM-L',
        'Table 1',
        ['about 9, and 1', figures(counts)],
        'over twice as often under DRSM, and within 10% under DRSM-L',
        counts[0] > 2 && Math.abs(counts[1] - 1) < 0.1,
      ),
      trendClaim(
        'Upgrade misses over the unprotected machine, under DRSM and DRSM-L',
        'Table 5',
        ['2.5, 1.0', figures(upgrades)],
        'DRSM has more, and DRSM-L is within 5%',
        upgrades[0] > upgrades[1] && Math.abs(upgrades[1] - 1) < 0.05,
      ),
      sizeClaim(
        'Counter entries for each line entry',
        'Table 4',
        [0.41, 0.94],
        mean(rows.map(({ ratio }) => ratio)),
        '',
      ),
    ],
    tables: [
      {
        title: `DRSM against DRSM-L, with timers, caches and buffers scaled down ${SCALE} times`,
        columns: [
          'Cores',
          'Workload',
          'DRSM takes longer, %',
          'With a short timer, %',
          'DRSM stalls, %',
          'DRSM-L stalls, %',
          'Full buffers in a timer period',
          'Counter entries a line entry',
        ],
        rows: rows.map((row) => [
          row.cores,
          row.name,
          row.leads[0].text,
          row.leads[1].text,
          ...[...row.stalls, row.fills, row.ratio].map((value) => rounded(value)),
        ]),
        note: "In the paper the buffers seldom fill before the timer runs out. Here, with caches this small, they fill often, so DRSM-L takes more checkpoints. DRSM's cost less than the paper's, because our flushes overlap and the preset's memory has no limit on bandwidth.",
      },
    ],
  };
}

function buffers(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const splits = [0.25, 0.5, 1, 2, 4];
  const runs = splits.map((split) => {
    const lineBuffer = Math.round((2 * ENTRIES) / (1 + split));
    return measured.run('lu', under(8, 'drsm-l', { lineBuffer, counterBuffer: 2 * ENTRIES - lineBuffer }));
  });
  const counts = runs.map(forFullBuffers);
  const rate = runs[2].stats['drsm-l.counterEntries'] / runs[2].stats['drsm-l.lineEntries'];
  const best = splits[counts.indexOf(Math.min(...counts))];
  return {
    claims: [
      ruledClaim(
        {
          claim: 'The best ratio of counter buffer to line buffer',
          published: 'that of their fill rates',
          measured: `${best}, with rates in the ratio ${rounded(rate)}`,
          rule: 'of those tried, the nearest to that ratio is the best',
          kind: 'exact',
          basis: 'simulated',
          where: 'Equation 1',
        },
        Math.abs(Math.log2(best / rate)) <= 0.5,
      ),
    ],
    tables: [
      {
        title: `Sharing ${2 * ENTRIES} entries between the buffers, for lu`,
        columns: ['Counter over line buffer', 'Checkpoints for a full buffer'],
        rows: splits.map((split, i) => [split, counts[i]]),
      },
    ],
  };
}

export const drsmLStudy: Study = {
  id: 'drsm-l',
  title: 'DRSM-L',
  summary:
    'With an audit trail each core checkpoints alone, so one that does it often no longer slows the rest.',
  citation: 'D. Sunada, D. Glasco and M. Flynn, FTCS-29, 1999',
  parts: [
    { title: 'the cost of a checkpoint', find: stall },
    { title: 'DRSM-L against DRSM', find: against },
    { title: 'buffer sizes', find: buffers },
  ],
};
