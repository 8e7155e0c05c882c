import { grouped } from '../../text.ts';
import { columnMeans, Measurements, type Setup, texts } from '../measurements.ts';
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

const workloadsOf = ({ isQuick }: Bench): string[] =>
  isQuick ? ['radix'] : ['fft', 'radix', 'bank', 'kv', 'graph'];
const under = (settings: object = {}): Setup => ({
  preset: 'safetynet',
  schemes: [{ id: 'safetynet', ...settings }],
});

function sizes(bench: Bench): Findings {
  const tiny = { preset: 'safetynet', machine: { cores: 1 }, workload: { name: 'chase', size: 'test' } };
  const { simulation } = bench.start(tiny);
  const [log] = simulation.sites.filter(({ id }) => id === 'safetynet.cache-log');
  const stalled = (latency: number): number =>
    bench.run({ ...tiny, detector: { kind: 'assumed', latency } }).cycles - latency;
  const tolerated =
    [3, 4, 5].filter((intervals) => stalled(intervals * 100_000 - 1000) === stalled(1000)).at(-1) ?? 0;
  return {
    claims: [
      exactClaim(
        {
          claim: 'The longest detection latency that stalls nothing',
          basis: 'simulated',
          where: 'Section 3.4',
        },
        ['400000'],
        [tolerated * 100_000],
        ' cycles',
      ),
      exactClaim(
        { claim: 'Bytes in a log entry, and entries in 512 KiB', basis: 'simulated', where: 'Section 4.3' },
        ['72', '7281'],
        [log.width / 8, log.entries],
        '',
      ),
    ],
    tables: [],
  };
}

function faults(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const rows = workloadsOf(bench).map((name) => {
    const base = measured.run(name, under());
    const [dropped, halved] = [
      { site: 'message.drop' },
      { site: 'switch.dead', index: 5, half: 'east-west' },
    ].map((fault) => measured.run(name, { ...under(), faults: [{ ...fault, cycle: base.cycles >> 2 }] }));
    const [drop, half] = [dropped, halved].map(
      ({ events }) => events.find(({ cost }) => cost)?.cost ?? { cycles: 0, lostWork: 0 },
    );
    const slowdown = (100 * (halved.cycles - half.cycles - half.lostWork - base.cycles)) / base.cycles;
    return {
      name,
      overhead: measured.overhead(name, under()),
      outcomes: [dropped.outcome, halved.outcome],
      drop,
      slowdown,
    };
  });
  const overhead = mean(rows.map((row) => row.overhead.value));
  const outage = Math.max(...rows.map(({ drop }) => drop.cycles + drop.lostWork));
  const survives = (fault: number): boolean =>
    rows.every(({ outcomes }) => ['recovered', 'masked'].includes(outcomes[fault]));
  const slowdown = mean(rows.map((row) => row.slowdown));
  return {
    claims: [
      trendClaim(
        'Slowdown without faults',
        'Figure 5',
        ['not significant', figures([overhead], '%')],
        'the mean is under 2%',
        overhead < 2,
      ),
      trendClaim(
        'A message dropped every 100 million cycles',
        'Section 4.2',
        ['no crash, similar speed', `${figures([outage / 1e6], '%')} slower`],
        'every run ends right, and the worst outage is under 1% of that period',
        survives(0) && outage < 1e6,
      ),
      trendClaim(
        'A dead half-switch',
        'Section 4.2',
        ['no crash, slower', `${figures([slowdown], '%')} slower, beyond the recovery`],
        'every run ends right, and on average slower',
        survives(1) && slowdown > 0,
      ),
      trendClaim(
        'Recovery time',
        'Sections 1 and 4.2',
        ['under 1 ms, mostly re-execution', `at most ${figures([outage / 1e6], ' ms')}`],
        'under 1 ms, and more lost work than undoing in each run',
        outage < 1e6 && rows.every(({ drop }) => drop.lostWork >= drop.cycles),
      ),
    ],
    tables: [
      {
        title: 'Cost without faults, and recovery from one',
        columns: [
          'Workload',
          'Overhead, %',
          'Dropped message',
          'Undoing, cycles',
          'Lost work, cycles',
          'Dead half-switch',
          'Slowdown, %',
        ],
        rows: rows.map((row) => [
          row.name,
          row.overhead.text,
          row.outcomes[0],
          row.drop.cycles,
          row.drop.lostWork,
          row.outcomes[1],
          rounded(row.slowdown),
        ]),
      },
    ],
  };
}

function logging(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const intervals = [5000, 100_000, 1_000_000];
  const roomy = { clbBytes: '64 MiB' };
  const rows = intervals.map((interval) => {
    const each = workloadsOf(bench).map((name) => {
      const { stats, instructions } = measured.run(name, under({ interval, ...roomy }));
      const stores = measured.run(name, under({ logFilter: 'off', ...roomy })).stats[
        'safetynet.loggedStores'
      ];
      const [logged, transfers] = [stats['safetynet.loggedStores'], stats['safetynet.loggedTransfers']];
      return [
        (100 * logged) / stores,
        (1e5 * (logged + transfers)) / instructions,
        (100 * logged) / (stats['l1d.hits'] + stats['l1d.misses']),
      ];
    });
    return each[0].map((_, column) => mean(each.map((row) => row[column])));
  });
  const [shares, , bandwidth] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  return {
    claims: [
      trendClaim(
        'Stores logged, at intervals of 5,000, 100,000 and 1,000,000 cycles',
        'Figure 6',
        ['falling', figures(shares, '%')],
        'each is below the last',
        isFalling(shares),
      ),
      sizeClaim('Stores logged at 100,000 cycles', 'Section 4.3', [2, 3], shares[1], '%'),
      sizeClaim('Cache log entries in 100,000 instructions', 'Section 4.3', [100, 150], rows[1][1], ''),
      trendClaim(
        'Extra cache bandwidth at 5,000 and 1,000,000 cycles',
        'Figure 7',
        ['4, 0.3%', figures([bandwidth[0], bandwidth[2]], '%')],
        'it falls by at least four times',
        bandwidth[0] >= 4 * bandwidth[2],
      ),
    ],
    tables: [
      {
        title: 'Logging against the interval, as means over the workloads',
        columns: [
          'Interval, cycles',
          'Stores logged, %',
          'Entries in 100,000 instructions',
          'Extra cache accesses, %',
        ],
        rows: rows.map((row, i) => [grouped(intervals[i]), ...row.map((value) => rounded(value))]),
        note: "A store is logged only if its block was already owned at the last checkpoint. These kernels pass written lines on sooner than the paper's commercial workloads, so more of their entries come from transfers.",
      },
    ],
  };
}

function logSizes(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const sizes = bench.isQuick ? [512, 128, 16] : [512, 256, 128, 64, 16];
  const names = workloadsOf(bench);
  const rows = names.map((name) =>
    sizes.map((size) =>
      measured.overhead(name, under({ clbBytes: 1024 * size }), under({ clbBytes: '1 MiB' })),
    ),
  );
  const means = columnMeans(rows);
  const slowed = rows.filter((row) => row[sizes.indexOf(128)].value > 1).length;
  return {
    claims: [
      trendClaim(
        `Slowdown against 1 MiB logs, at ${sizes.join(', ')} KiB`,
        'Figure 8',
        ['none at 512 KiB, then growing', figures(means, '%')],
        'under 1% at 512 KiB, never falling by more than 1%, and over 1% at the last',
        means[0] < 1 &&
          means.every((value, i) => i === 0 || value > means[i - 1] - 1) &&
          means[means.length - 1] > 1,
      ),
      trendClaim(
        'Workloads that 128 KiB logs slow',
        'Figure 8',
        ['all', `${slowed} of ${names.length}`],
        'all, by more than 1%',
        slowed === names.length,
      ),
    ],
    tables: [
      {
        title: 'Slowdown against 1 MiB logs, %',
        columns: ['Workload', ...sizes.map((size) => `${size} KiB`)],
        rows: rows.map((row, i) => [names[i], ...texts(row)]),
        note: "A log stalls only when a node makes more entries in an interval than it holds. Single-issue cores on these small inputs make fewer than the paper's 4-wide ones.",
      },
    ],
  };
}

export const safetynetStudy: Study = {
  id: 'safetynet',
  title: 'SafetyNet',
  summary:
    'Checkpoints that are validated in the background cost next to nothing, and survive lost messages and a dead half-switch.',
  citation: 'D. J. Sorin, M. M. K. Martin, M. D. Hill and D. A. Wood, ISCA 2002',
  parts: [
    { title: 'sizes', find: sizes },
    { title: 'cost and recovery', find: faults },
    { title: 'logging against the interval', find: logging },
    { title: 'smaller logs', find: logSizes },
  ],
};
