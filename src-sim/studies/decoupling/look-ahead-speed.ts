import type { RunResult } from '../../experiments/result.ts';
import {
  type Bench,
  figures,
  type Findings,
  isRising,
  mean,
  rounded,
  sizeClaim,
  trendClaim,
  unmodelledClaim,
} from '../study.ts';
import { ALL, alone, FEW, led, recoveriesOf, recoveryRate, skeletonShare } from './look-ahead-machine.ts';
import { bothKinds, geometricMean, Suite } from './suite.ts';

const STRIDE = { prefetcher: { kind: 'stride' } };
const LARGE_WINDOW = { ...STRIDE, core: { rob: 512, loadQueue: 64, storeQueue: 64 } };
const LATENCIES = [100, 400, 800];

const mispredictions = ({ coreStats }: RunResult): number => coreStats['branches.mispredicted'][0];
const misses = ({ stats }: RunResult): number => stats['llc.misses'] - (stats['look-ahead.llcMisses'] ?? 0);

export function speed(bench: Bench): Findings {
  const suite = new Suite(bench, ALL);
  const [plain, stride, large, ahead] = [
    alone(bench),
    alone(bench, STRIDE),
    alone(bench, LARGE_WINDOW),
    led(bench),
  ];
  const [overStride, windowGain] = [ahead, large].map((setup) => suite.speedups(setup, stride));
  const [fewerWrong, fewerMisses] = [mispredictions, misses].map((count) => {
    const [before, after] = [plain, ahead].map((setup) =>
      suite.byKind((name) => count(suite.run(name, setup))),
    );
    return after.map((left, kind) => 100 - (100 * left) / before[kind]);
  });
  const shares = suite.byKind((name) => skeletonShare(suite.run(name, ahead)));
  const rates = suite.byKind((name) => recoveryRate(suite.run(name, ahead)));
  const results = ALL.map((name) => suite.run(name, ahead));
  const cost =
    mean(results.map(({ stats }) => stats['look-ahead.recoveryCycles'])) / mean(results.map(recoveriesOf));
  return {
    claims: [
      trendClaim(
        'Speedup over a core with a stride prefetcher, integer / floating point',
        'Section 4.5.1',
        ['1.32 / 1.71', bothKinds([overStride])],
        'both are above 1, and floating point gains more',
        isRising([1, ...overStride]),
      ),
      trendClaim(
        'The same for one core with a 512-entry window',
        'Section 4.5.1',
        ['1.33 / 1.52', bothKinds([windowGain])],
        'both are above 1',
        windowGain.every((gain) => gain > 1),
      ),
      trendClaim(
        'Dynamic size of the skeleton',
        'Section 4.5.2',
        ['68% / 34%', bothKinds([shares], '%')],
        'both are below 100%, and floating point has the smaller',
        isRising([shares[1], shares[0], 100]),
      ),
      trendClaim(
        "The main core's mispredictions that are removed",
        'Section 4.5.2',
        ['90% / 89%', bothKinds([fewerWrong], '%')],
        'over half for both',
        fewerWrong.every((share) => share > 50),
      ),
      trendClaim(
        'Its L2 misses that are removed',
        'Section 4.5.2',
        ['92% / 94%', bothKinds([fewerMisses], '%')],
        'over half for both',
        fewerMisses.every((share) => share > 50),
      ),
      trendClaim(
        'Recoveries in 10,000 instructions',
        'Table 5.2',
        ['1.24 / 0.34', bothKinds([rates])],
        'under 10, and fewer for floating point',
        isRising([rates[1], rates[0], 10]),
      ),
      sizeClaim('Cycles that a recovery costs', 'Section 4.5.2', [150], cost, ' cycles'),
      unmodelledClaim(
        "Speed lost when the main core's clock is 10% slower",
        'Figure 4.13',
        'under 2%',
        'all cores have one clock',
      ),
      unmodelledClaim('Energy', 'Figure 4.11', '+10% / -11%', 'energy is not modelled'),
    ],
    tables: [
      {
        title: 'Speedup over one core without a prefetcher, with 400-cycle memory',
        columns: [
          'Workload',
          'IPC alone',
          'L2 misses in 10,000',
          'Look-ahead',
          'Stride prefetcher',
          'Prefetcher and 512 entries',
          'Skeleton, %',
          'Recoveries in 10,000',
        ],
        rows: ALL.map((name, row) => {
          const base = suite.run(name, plain);
          const speedups = [ahead, stride, large].map((setup) => suite.speedup(name, setup, plain));
          const values = [
            base.instructions / base.cycles,
            (1e4 * misses(base)) / base.instructions,
            ...speedups,
            skeletonShare(results[row]),
            recoveryRate(results[row]),
          ];
          return [name, ...values.map((value) => rounded(value))];
        }),
        note: 'A lead helps where addresses need no loads. It cannot outrun a chain of dependent misses, and a program without misses has only mispredictions to lose. Our stride prefetcher fills the L1, so it also hides L2 hits.',
      },
    ],
  };
}

export function latency(bench: Bench): Findings {
  const suite = new Suite(bench, FEW);
  const speedups = (name: string): number[][] =>
    LATENCIES.map((cycles) => {
      const machine = cycles === 400 ? {} : { memory: { latency: cycles } };
      return [led(bench, {}, machine), alone(bench, { ...machine, ...STRIDE })].map((setup) =>
        suite.speedup(name, setup, alone(bench, machine)),
      );
    });
  const means = LATENCIES.map((_, column) => geometricMean(FEW.map((name) => speedups(name)[column][0])));
  const shares = (name: string): number[] =>
    [{ dth: 250 }, { dth: 1000 }, {}].map((settings) => skeletonShare(suite.run(name, led(bench, settings))));
  return {
    claims: [
      trendClaim(
        'Speedup over one core as memory takes 100, 400 and 800 cycles',
        'Section 4.5.1',
        ['not given, but misses are what it hides', figures(means)],
        'it rises',
        isRising(means),
      ),
    ],
    tables: [
      {
        title: 'Speedup over one core without a prefetcher, against memory latency',
        columns: [
          'Workload',
          ...LATENCIES.flatMap((cycles) => [`Look-ahead, ${cycles}`, `Stride, ${cycles}`]),
        ],
        rows: FEW.map((name) => [
          name,
          ...speedups(name)
            .flat()
            .map((value) => rounded(value)),
        ]),
      },
      {
        title: 'Size of the skeleton against the short distance, %',
        columns: ['Workload', '250', '1,000', '5,000'],
        rows: FEW.map((name) => [name, ...shares(name).map((value) => rounded(value))]),
      },
    ],
  };
}
