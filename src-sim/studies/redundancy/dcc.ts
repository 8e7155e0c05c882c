import { pairsLeft, placementsOfTwo } from '../../models/coupling.ts';
import { columnMeans, type Setup, texts } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  isFalling,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';
import { costTable, measurementsOf, workloadsOf } from './costs.ts';

const INTERVALS = [1000, 5000, 10_000];
const under = (cores: number, settings?: object): Setup => ({
  preset: 'dcc',
  machine: { cores },
  schemes: settings ? [{ id: 'dcc', ...settings }] : [],
});

/** Three nodes and two spares run while a core of each of two nodes has a stuck bit. */
function degradation(bench: Bench): Findings {
  const faults = [0, 4].map((core, i) => ({
    site: 'core.result',
    unit: 'alu',
    core,
    bit: 2 + i,
    model: 'stuck-at-1',
    cycle: 20_000 * (i + 1),
  }));
  const { outcome, stats } = bench.run({
    preset: 'dcc',
    machine: { cores: 3, spares: 2 },
    workload: { name: 'grid', size: 'test' },
    faults,
  });
  const dynamic = outcome === 'recovered' ? (8 - stats['dcc.retired']) / 2 : 0;
  const claim = 'Pairs left of eight cores with two defects in different pairs';
  return {
    claims: [
      exactClaim({ claim: `${claim}: dynamic`, basis: 'simulated', where: 'Figure 2' }, ['3'], [dynamic], ''),
      exactClaim(
        { claim: 'The same: static', basis: 'computed', where: 'Figure 1' },
        ['2'],
        [pairsLeft(8, [0, 4], 'static')],
        '',
      ),
    ],
    tables: [],
  };
}

function intervals(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = workloadsOf(bench);
  const rows = names.map((name) =>
    INTERVALS.map((interval) => measured.overhead(name, under(1, { interval }))),
  );
  const means = columnMeans(rows);
  const ratioOf = (interval: number, over: string, below: string): number =>
    mean(
      names
        .map((name) => measured.run(name, under(1, { interval })).stats)
        .map((stats) => stats[over] / stats[below]),
    );
  const traffic = INTERVALS.map((interval) =>
    mean(names.map((name) => measured.run(name, under(1, { interval })).stats['traffic.bytes'])),
  );
  return {
    claims: [
      trendClaim(
        'Overhead of one thread, at intervals of 1,000, 5,000 and 10,000',
        'Section 5.1.1',
        ['20, 5, 3%', figures(means, '%')],
        'each is below the last',
        isFalling(means),
      ),
      sizeClaim('The last of those', 'Section 5.1.1', [3], means[2], '%'),
      sizeClaim(
        'Cycles for a checkpoint',
        'Section 5.1.1',
        [100, 200],
        ratioOf(10_000, 'dcc.checkpointCycles', 'dcc.checkpoints'),
        '',
      ),
      trendClaim(
        'Bus traffic at those intervals, over that at the longest',
        'Section 3.1',
        ['falling, and level above 3,000', figures(traffic.map((bytes) => bytes / traffic[2]))],
        'each is below the last',
        isFalling(traffic),
      ),
      sizeClaim(
        'Bits hashed with every result, over those with registers at checkpoints',
        'Section 3.4',
        [5.4],
        ratioOf(10_000, 'dcc.results', 'dcc.hashed'),
        ' times',
      ),
    ],
    tables: [
      {
        title: 'Overhead of one thread against the interval, in percent',
        columns: ['Workload', ...INTERVALS.map(String)],
        rows: names.map((name, i) => [name, ...texts(rows[i])]),
      },
    ],
  };
}

function threads(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = workloadsOf(bench);
  const speedup = (cores: number, settings?: object): number =>
    mean(
      names.map(
        (name) => measured.run(name, under(1)).cycles / measured.run(name, under(cores, settings)).cycles,
      ),
    );
  const counts = bench.isQuick ? [1, 2, 4] : [1, 2, 4, 8];
  const [bare, coupled] = [undefined, {}].map((settings) => counts.map((cores) => speedup(cores, settings)));
  const [usual, large, relaxed] = [{}, { ageEntries: 1024 }, { input: 'relaxed' }].map((settings) =>
    mean(names.map((name) => measured.overhead(name, under(4, settings)).value)),
  );
  const chips = (bench.isQuick ? [8] : [8, 16]).map((cores) => ({
    cores,
    dynamic: speedup(pairsLeft(cores, [0, 1], 'dynamic'), {}),
    static: mean(placementsOfTwo(cores).map((broken) => speedup(pairsLeft(cores, broken, 'static')))),
  }));
  return {
    claims: [
      trendClaim(
        `Speedup of DCC over the unprotected machine's, at ${counts.join(', ')} threads`,
        'Table 5',
        ['0.97, 0.96, 0.96, 0.95', figures(coupled.map((value, i) => value / bare[i]))],
        'all are above 0.9',
        coupled.every((value, i) => value > 0.9 * bare[i]),
      ),
      trendClaim(
        'Overhead of 4 threads with 64 and 1,024 age entries',
        'Section 5.1.1',
        ['under 4 points apart', figures([usual, large], '%')],
        'under 4 points apart',
        Math.abs(usual - large) < 4,
      ),
      trendClaim(
        'The same with the age table and with relaxed inputs',
        'Section 5.1.2',
        ['over twice the time with heavy sharing', figures([usual, relaxed], '%')],
        'relaxed inputs cost more',
        relaxed > usual,
      ),
      trendClaim(
        'Speedup with two defects, dynamic and static',
        'Section 5.1.3',
        [
          '2.63 and 1.97 on 8 cores; 5.56 and 4.95 on 16',
          figures(chips.flatMap((chip) => [chip.dynamic, chip.static])),
        ],
        'dynamic is higher',
        chips.every((chip) => chip.dynamic > chip.static),
      ),
    ],
    tables: [
      {
        title: 'Mean speedup over one unprotected thread',
        columns: ['Threads', 'Unprotected', 'DCC'],
        rows: counts.map((cores, i) => [cores, rounded(bare[i]), rounded(coupled[i])]),
        note: 'A thread that sleeps or wakes another reaches a device, which takes a global checkpoint; the paper’s programs only spin. As in the paper, static pairs are charged no overhead.',
      },
      costTable(bench, measured, 4, 'dcc', [['dcc', 2]]),
    ],
  };
}

export const dccStudy: Study = {
  id: 'dcc',
  title: 'Dynamic core coupling',
  summary:
    'Long intervals make checking over the bus cheap, and pairs that can re-form keep more of a defective chip at work.',
  citation: 'C. LaFrieda, E. İpek, J. F. Martínez and R. Manohar, DSN 2007',
  parts: [
    { title: 'degradation', find: degradation },
    { title: 'intervals', find: intervals },
    { title: 'threads and defects', find: threads },
  ],
};
