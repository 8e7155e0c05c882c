import { formatSize } from '../../text.ts';
import { Measurements, type Setup } from '../measurements.ts';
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
import { coverageOf } from './trials.ts';

const workloadsOf = ({ isQuick }: Bench): string[] =>
  isQuick ? ['bank', 'radix'] : ['fft', 'radix', 'bank', 'kv'];
const sizeOf = ({ isQuick }: Bench): string => (isQuick ? 'test' : 'small');
const alone = (settings: object = {}): Setup => ({
  preset: 'clouseau',
  schemes: [{ id: 'clouseau', ...settings }],
});

function windows(bench: Bench): Findings {
  const sizes = [1, 8, 32, 64, 1024];
  const rows = sizes.map((window) => {
    const runs = workloadsOf(bench).map((name) =>
      bench.run({ ...alone({ window }), workload: { name, size: sizeOf(bench) } }),
    );
    return {
      window,
      alarms: runs.filter(({ alarms }) => alarms > 0).length,
      late: mean(runs.map(({ stats }) => (100 * stats['clouseau.late']) / stats['clouseau.entries'])),
    };
  });
  const [buffer] = bench
    .start({ ...alone({ window: 64 }), workload: 'sha' })
    .simulation.sites.filter(({ id }) => id === 'clouseau.window');
  return {
    claims: [
      exactClaim(
        {
          claim: 'Timestamp bits for four checkpoints of 1,000 ticks, with one for wrapping',
          basis: 'computed',
          where: 'Section 4.3',
        },
        ['13'],
        [Math.ceil(Math.log2(4 * 1000)) + 1],
        '',
      ),
      exactClaim(
        { claim: 'A window buffer of 64 entries', basis: 'simulated', where: 'Section 5.3' },
        ['4'],
        [(buffer.entries * buffer.width) / 8192],
        ' KB',
      ),
      trendClaim(
        'Entries applied out of order, with 64 in the window',
        'Figure 6',
        ['under 0.003%', figures([rows[3].late], '%')],
        'under twice that',
        rows[3].late < 0.006,
      ),
      trendClaim(
        `Workloads with a false alarm, with windows of ${sizes.join(', ')}`,
        'Section 5.3',
        ['none above 32', rows.map(({ alarms }) => alarms).join(', ')],
        'none above 32',
        rows.slice(3).every(({ alarms }) => alarms === 0),
      ),
    ],
    tables: [
      {
        title: 'False alarms against the window, up to the first alarm of each run',
        columns: ['Entries', 'Workloads with a false alarm', 'Late entries, %'],
        rows: rows.map((row) => [row.window, row.alarms, rounded(row.late)]),
        note: "A late entry does harm only if it shares a block with one already applied. While these kernels hit in their caches logical time stands still, so one core's messages can fill the window while another's log waits for its timeout.",
      },
    ],
  };
}

function shadow(bench: Bench): Findings {
  const measured = new Measurements(bench, sizeOf(bench));
  const shapes = [
    [2 ** 12, 1],
    [2 ** 12, 4],
    [2 ** 16, 4],
    [2 ** 20, 4],
  ];
  const rates = shapes.map(([size, shadowWays]) =>
    mean(
      workloadsOf(bench).map((name) => {
        const { stats } = measured.run(name, { ...alone({ shadow: size, shadowWays }), measure: 'whole' });
        return (
          (100 * stats['clouseau.verified']) / (stats['clouseau.verified'] + stats['clouseau.unverified'])
        );
      }),
    ),
  );
  const { claim, table } = coverageOf(bench, 'clouseau', 'Section 5.3');
  return {
    claims: [
      trendClaim(
        'Loads that a 1 MB 4-way shadow can check',
        'Figure 9',
        ['over 98%', figures([rates[3]], '%')],
        'over 98%',
        rates[3] > 98,
      ),
      claim,
    ],
    tables: [
      {
        title: 'Shadow hit rate',
        columns: ['Size for each home', 'Ways', 'Load informs verified, %'],
        rows: shapes.map(([size, ways], i) => [formatSize(size), ways, rounded(rates[i])]),
        note: 'The first load of each byte that the loader wrote cannot be checked, which weighs more in a short run.',
      },
      table,
    ],
  };
}

function traffic(bench: Bench): Findings {
  const measured = new Measurements(bench, sizeOf(bench));
  const modes = ['none', 'lossless', 'combining', 'lossy'];
  const rows = workloadsOf(bench).map((name) => {
    const runs = modes.map((compression) => measured.run(name, alone({ compression })));
    const bytes = runs.map(({ stats, instructions }) => stats['clouseau.bytes'] / instructions);
    const wide = { ...alone(), machine: { network: { dataWidth: 200 } } };
    return {
      name,
      bytes,
      input: runs[2].stats['clouseau.inputBytes'] / runs[2].cycles,
      overheads: [measured.overhead(name, alone()), measured.overhead(name, wide)],
    };
  });
  const means = modes.map((_, i) => mean(rows.map(({ bytes }) => bytes[i])));
  const slowdown = mean(rows.map(({ overheads }) => overheads[0].value));
  return {
    claims: [
      trendClaim(
        `Inform bytes for each instruction: ${modes.join(', ')}`,
        'Figure 8',
        ['falling', figures(means)],
        'each is below the last',
        isFalling(means),
      ),
      trendClaim(
        'Slowdown with combining',
        'Figure 7',
        ['insignificant', figures([slowdown], '%')],
        'the mean is under 3%',
        slowdown < 3,
      ),
      sizeClaim(
        "The compressors' input after combining, over all cores",
        'Figure 8',
        [1.5, 5.5],
        mean(rows.map(({ input }) => input)),
        ' GB/s',
      ),
    ],
    tables: [
      {
        title: 'Inform bytes for each instruction, and the slowdown with combining',
        columns: ['Workload', ...modes, 'At 6.25 GB/s, %', 'At 50 GB/s, %'],
        rows: rows.map((row) => [
          row.name,
          ...row.bytes.map((value) => rounded(value)),
          ...row.overheads.map(({ text }) => text),
        ]),
      },
    ],
  };
}

export const clouseauStudy: Study = {
  id: 'clouseau',
  title: 'Clouseau',
  summary:
    'Replaying every load and store against a shadow memory finds violations of sequential consistency, if the reports are compressed.',
  citation: 'A. Meixner and D. J. Sorin, Duke University ECE Technical Report 2004-2, 2004',
  parts: [
    { title: 'false alarms against the window', find: windows },
    { title: 'the shadow, and what it catches', find: shadow },
    { title: 'traffic by compression', find: traffic },
  ],
};
