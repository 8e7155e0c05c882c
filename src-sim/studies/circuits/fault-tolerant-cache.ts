import { CITATIONS } from '../../circuits/citations.ts';
import {
  type BusModel,
  type BusResult,
  saturatedPower,
  simulateBuses,
  targetMissRatio,
} from '../../models/multi-bus.ts';
import { Measurements, type Setup } from '../measurements.ts';
import {
  type Bench,
  type Claim,
  figures,
  type Findings,
  isFalling,
  rounded,
  type Study,
  trendClaim,
} from '../study.ts';
import { tableBySite, trialsOf } from '../verification/trials.ts';
import { checkers, costs, offLineTests } from './cache-circuits.ts';

const ID = 'fault-tolerant-cache';
const COUNTS = [1, 2, 3, 4, 5, 7, 10, 15];

function modelOf({ isQuick }: Bench, change: Partial<BusModel>): BusModel {
  const cache = { size: 2 ** 15, line: 16, ways: 4, ...change };
  const usual = { processors: 15, buses: 1, shared: 1, writes: 0.15, ports: 'dual', seed: 1 } as const;
  return { ...usual, cycles: isQuick ? 100_000 : 450_000, missRatio: targetMissRatio(cache), ...cache };
}

const isNear = (measured: number[], published: number[], share: number): boolean =>
  measured.every((value, i) => Math.abs(value / published[i] - 1) <= share);

function power(bench: Bench): Findings {
  const series: Record<string, Partial<BusModel>> = {
    Single: { ports: 'single' },
    Dual: {},
    'Single, 10% shared': { ports: 'single', shared: 0.1 },
    'Dual, 10% shared': { shared: 0.1 },
    '2 buses': { buses: 2 },
    '3 buses': { buses: 3 },
    '10% writes': { writes: 0.1 },
    '30% writes': { writes: 0.3 },
  };
  const curves = Object.values(series).map((change) =>
    COUNTS.map((processors) => simulateBuses(modelOf(bench, { ...change, processors })).power),
  );
  const [single, dual, singleApart, dualApart] = curves;
  const [, one, , , two, three, light, heavy] = curves.map((curve) => curve[COUNTS.length - 1]);
  const gains = dual.map((value, i) => 100 * (value / single[i] - 1));
  const early = [1, 2].map((i) => 100 * (dualApart[i] / singleApart[i] - 1));
  return {
    claims: [
      trendClaim(
        'Gain of a second port, on 1 to 4 processors',
        'Figure 4.5',
        ['none on one processor, and then some', figures(gains.slice(0, 4), '%')],
        'none on one, and over 1% on 2 to 4',
        gains[0] === 0 && gains.slice(1, 4).every((gain) => gain > 1),
      ),
      trendClaim(
        'The same on 2 and 3 processors at 10% sharing',
        'Figure 4.6',
        ['nearly none', figures(early, '%')],
        'less than with full sharing',
        early.every((gain, i) => gain < gains[i + 1]),
      ),
      trendClaim(
        'Saturated power with 1, 2 and 3 buses',
        'Figure 4.12',
        ['1.6, 3.3, nearly triple', figures([one, two, three])],
        'each is within 10%',
        isNear([one, two, three], [1.6, 3.3, 4.8], 0.1),
      ),
      trendClaim(
        'Saturated power with 10% and 30% writes',
        'Figure 4.13',
        ['about 2.2 and 1.2', figures([light, heavy])],
        'each is within 10%',
        isNear([light, heavy], [2.2, 1.2], 0.1),
      ),
    ],
    tables: [
      {
        title: 'System power in the queueing model',
        columns: ['Processors', ...Object.keys(series)],
        rows: [
          ...COUNTS.map((count, i) => [count, ...curves.map((curve) => rounded(curve[i]))]),
          [
            'Bound',
            ...Object.values(series).map((change) => rounded(saturatedPower(modelOf(bench, change)))),
          ],
        ],
        note: "Unless stated: one bus, dual ports, everything shared, and 15% writes, which is our choice. The bound is what buses that are never idle can serve. Ports do not appear in it, so the second port's gain fades in saturation.",
      },
    ],
  };
}

function caches(bench: Bench): Findings {
  const sweep = (key: 'size' | 'line' | 'ways', values: number[]): (BusResult & { label: string })[] =>
    values.map((value) => ({ ...simulateBuses(modelOf(bench, { [key]: value })), label: `${key} ${value}` }));
  const [sizes, lines, ways] = [
    sweep('size', [4096, 8192, 16_384, 32_768]),
    sweep('line', [4, 8, 16, 32, 64]),
    sweep('ways', [1, 2, 4, 8, 16]),
  ];
  const misses = (claim: string, where: string, published: number[], results: BusResult[]): Claim => {
    const measured = results.map(({ missRatio }) => missRatio);
    return trendClaim(
      claim,
      where,
      [published.join(', '), figures(measured)],
      'each is within 10%',
      isNear(measured, published, 0.1),
    );
  };
  const powers = lines.map((result) => result.power);
  return {
    claims: [
      misses('Miss ratio, 4 to 32 KiB', 'Figure 4.8', [0.133, 0.091, 0.064, 0.043], sizes),
      misses('Miss ratio, lines of 4 to 64 bytes', 'Figure 4.9', [0.133, 0.078, 0.043, 0.024, 0.016], lines),
      misses('Miss ratio, 1 to 16 ways', 'Figure 4.10', [0.065, 0.051, 0.046, 0.044, 0.043], ways),
      trendClaim(
        'Power with lines of 16, 32 and 64 bytes',
        'Figure 4.9',
        ['best at 32, and lower at 64 than at 16', figures(powers.slice(2))],
        'in that order, and 32 is the best of all',
        isFalling([powers[3], powers[2], powers[4]]) && powers[3] === Math.max(...powers),
      ),
    ],
    tables: [
      {
        title: 'The queueing model with 15 processors on one bus',
        columns: ['Cache', 'Miss ratio', 'System power'],
        rows: [...sizes, ...lines, ...ways].map(({ label, missRatio, power }) => [
          label,
          rounded(missRatio),
          rounded(power),
        ]),
        note: "Here as in the thesis, the streams are built to meet the miss ratios of its Table 4.1, so those say little more than that they do. The table ends at 32 KiB, so larger caches are left out. Lines of 16 and 64 bytes are within 2% of each other: the table's ratios, which we meet, put 64 ahead, and those that the thesis measured put 16 ahead.",
      },
    ],
  };
}

function programs(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const under = (tagPorts: string, cores: number): Setup => ({
    preset: ID,
    machine: { cores },
    schemes: [{ id: ID, tagPorts }],
  });
  const rows = ['fft', 'radix', 'bank'].flatMap((name) =>
    (bench.isQuick ? [4] : [4, 8]).map((cores) => {
      const { stats } = measured.run(name, under('single', cores));
      return [
        name,
        cores,
        stats['tags.snoops'],
        stats['tags.blockedCycles'],
        measured.overhead(name, under('single', cores), under('dual', cores)).text,
      ];
    }),
  );
  const sites = [
    'tags.processor.match',
    'tags.processor.address',
    'tags.snoop.match',
    'tags.victim',
    'tags.write',
    'l1d.tag',
  ];
  const trials = trialsOf(bench, 'radix', {
    preset: ID,
    campaign: { sites, trials: sites.length * (bench.isQuick ? 5 : 100) },
  });
  return {
    claims: [],
    tables: [
      {
        title: 'Real programs with a single port, against two',
        columns: ['Workload', 'Cores', 'Snoops', 'Cycles waited for them', 'Overhead %'],
        rows,
        note: 'Under invalidation few writes reach the bus, and instructions have a cache of their own, so the gain is far smaller than in the model.',
      },
      tableBySite(
        'Transient faults while radix runs on the preset',
        trials,
        'A tag that flips after its fill is a blind spot, and so is any fault in the cycle of a snoop.',
      ),
    ],
  };
}

export const cacheStudy: Study = {
  id: ID,
  title: 'Fault-tolerant cache',
  summary:
    "A second tag port keeps snoops out of the processor's way, and lets the tags check themselves for a few percent more.",
  citation: CITATIONS.luo,
  parts: [
    { title: 'costs', find: costs },
    { title: 'the self-checking checkers', find: checkers },
    { title: 'the off-line tests', find: offLineTests },
    { title: 'power against processors and buses', find: power },
    { title: 'power against the caches', find: caches },
    { title: 'real programs', find: programs },
  ],
};
