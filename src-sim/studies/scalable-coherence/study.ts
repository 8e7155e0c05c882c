import { sampleRecallRate } from '../../models/recall-experiment.ts';
import { inclusiveStorage, recallRate, separateDirectoryStorage } from '../../models/scalable-coherence.ts';
import { RandomStream } from '../../state/random.ts';
import { StateRegistry } from '../../state/registry.ts';
import {
  type Bench,
  exactClaim,
  type Findings,
  isFalling,
  rounded,
  ruledClaim,
  type Study,
} from '../study.ts';
import { sharerStorage, simulatedRecallRate } from './kernels.ts';
import { coarseSharing, exactSharing, unshared } from './traffic.ts';

const percent = (share: number): number => 100 * share;

function storage(): Findings {
  const computed = { basis: 'computed' } as const;
  const separate = (levels: 1 | 2): number[] =>
    [8, 4, 2, 1].map((ratio) => percent(separateDirectoryStorage(ratio, levels)));
  const clustered = [2, 3].map((levels) => percent(inclusiveStorage(512, levels)));
  const ratios = 'with a shared cache 8, 4, 2 and 1 times the private ones';
  return {
    claims: [
      exactClaim(
        {
          claim: 'Sharer bits over data bits with 16 and 32 cores',
          basis: 'simulated',
          where: 'Sections 2 and 5.1',
        },
        ['3', '6'],
        [16, 32].map(sharerStorage).map(percent),
        '%',
      ),
      exactClaim(
        {
          ...computed,
          claim: 'The same for 1,024 cores in two levels, and 4,096 in three',
          where: 'Section 5.2',
        },
        ['6', '3'],
        [inclusiveStorage(1024, 2), inclusiveStorage(4096, 3)].map(percent),
        '%',
      ),
      ruledClaim(
        {
          ...computed,
          claim: 'The same for 512 cores in two and in three levels',
          published: '5, 2%',
          measured: `${clustered.map((value) => rounded(value)).join(', ')}%`,
          rule: 'ours rounds up to the digits printed, as the paper does here',
          kind: 'exact',
          where: 'Section 8',
        },
        clustered.map(Math.ceil).join() === '5,2',
      ),
      exactClaim(
        { ...computed, claim: `A separate directory, ${ratios}`, where: 'Section 7' },
        ['2.5', '4.6', '7.6', '11'],
        separate(1),
        '%',
      ),
      exactClaim(
        { ...computed, claim: 'The same in two levels, for 256 cores', where: 'Section 7' },
        ['3.1', '6.5', '13', '23'],
        separate(2),
        '%',
      ),
    ],
    tables: [],
  };
}

function recalls({ isQuick }: Bench): Findings {
  const misses = isQuick ? 30_000 : 300_000;
  const random = new RandomStream(new StateRegistry(), 1, 'recall experiment');
  const sampled = (ways: number, ratio: number, victims: 'random' | 'fifo'): number =>
    sampleRecallRate({ ways, ratio, victims, misses, draw: (bound) => random.below(bound) });
  const points = [
    [8, 1],
    [8, 2],
    [8, 4],
    [2, 4],
    [4, 4],
  ].map(([ways, ratio]) => ({ ways, ratio, rate: simulatedRecallRate(ways, ratio, misses) }));
  const [oneTimes, twoTimes, fourTimes, twoWays, fourWays] = points.map(({ rate }) => rate);
  const about = { basis: 'simulated', kind: 'trend', where: 'Section 6, Figure 5' } as const;
  const shown = (...rates: number[]): string =>
    `${rates.map((rate) => rounded(percent(rate), 2)).join(', ')}%`;
  return {
    claims: [
      ruledClaim(
        {
          ...about,
          claim: 'Misses that recall, in an 8-way shared cache 4 times the private ones',
          published: 'below 0.1%',
          measured: shown(fourTimes),
          rule: 'below 0.1%',
        },
        fourTimes < 0.001,
      ),
      ruledClaim(
        {
          ...about,
          claim: 'Recalls fall with capacity and with associativity',
          published: 'falling',
          measured: `${shown(oneTimes, twoTimes, fourTimes)} at 1, 2, 4 times; ${shown(twoWays, fourWays, fourTimes)} with 2, 4, 8 ways`,
          rule: 'both series fall at each step',
        },
        isFalling([oneTimes, twoTimes, fourTimes]) && isFalling([twoWays, fourWays, fourTimes]),
      ),
    ],
    tables: [
      {
        title: `Shared-cache misses that recall, in percent of ${misses}`,
        note: 'The simulator, like the FIFO sample, refills a recalled private line first. Private caches then stay full, so a shared cache no larger than they are recalls far more than the formula says.',
        columns: [
          'Ways',
          'Capacity ratio',
          'Formula',
          'Sampled, random victims',
          'Sampled, FIFO victims',
          'Simulated',
        ],
        rows: points.map(({ ways, ratio, rate }) => [
          ways,
          ratio,
          ...[
            recallRate(ways, ratio),
            sampled(ways, ratio, 'random'),
            sampled(ways, ratio, 'fifo'),
            rate,
          ].map((share) => rounded(percent(share))),
        ]),
      },
    ],
  };
}

/** The caches shrink with the workloads, and keep the shared one at twice the private ones. */
function programs({ isQuick, run }: Bench): Findings {
  const size = isQuick ? 'test' : 'small';
  const lines = isQuick ? 16 : 256;
  const rows = ['fft', 'radix', 'bank', 'graph'].flatMap((name) =>
    ['explicit', 'silent'].map((evictionNotice) => {
      const machine = {
        l1d: { size: 64 * lines },
        l2: { size: 0 },
        llc: { size: 2 * 4 * 64 * lines, ways: 8 },
        coherence: { evictionNotice },
      };
      const { stats } = run({
        preset: 'scalable-coherence',
        machine,
        workload: { name, size },
        measure: 'region',
      });
      return [
        name,
        evictionNotice,
        rounded(stats['traffic.bytes'] / (stats['coherence.requests'] + stats['l1i.misses'])),
        rounded(percent(stats['llc.recalls'] / Math.max(1, stats['llc.misses']))),
        stats['coherence.recallMisses'],
        stats['coherence.invalidations'],
        stats['coherence.uselessInvalidations'],
      ];
    }),
  );
  const columns = [
    'Workload',
    'Evictions',
    'Bytes a miss',
    'Recalls, % of LLC misses',
    'Misses after recall',
    'Useful invalidations',
    'Useless invalidations',
  ];
  return {
    claims: [],
    tables: [
      { title: `Real programs at size ${size}, on 4 cores with ${lines}-line private caches`, columns, rows },
    ],
  };
}

export const scalableCoherence: Study = {
  id: 'scalable-coherence',
  title: 'Why on-chip cache coherence is here to stay',
  summary: "A directory's traffic, storage and recalls stay small as cores multiply.",
  citation:
    'M. M. K. Martin, M. D. Hill and D. J. Sorin, Duke University ECE Technical Report TR-2011-1, 2011',
  parts: [
    { title: 'traffic without sharing', find: unshared },
    { title: 'traffic with exact tracking', find: exactSharing },
    { title: 'traffic with coarse tracking', find: coarseSharing },
    { title: 'storage', find: storage },
    { title: 'recalls', find: recalls },
    { title: 'real programs', find: programs },
  ],
};
