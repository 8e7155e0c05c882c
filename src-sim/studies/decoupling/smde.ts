import type { Setup } from '../measurements.ts';
import {
  type Bench,
  figures,
  type Findings,
  isFalling,
  isRising,
  mean,
  rounded,
  type Study,
  trendClaim,
} from '../study.ts';
import { bothKinds, CITATION, percent, rateOf, Suite } from './suite.ts';

const WORKLOADS = ['radix', 'kv', 'graph', 'sha', 'fft', 'lu', 'grid', 'nbody'];
const NAIVE = { writeBuffer: 'off', fdq: 0 };

const under = (settings: object = {}, rob = 512): Setup => ({
  preset: 'smde',
  machine: { core: { rob } },
  schemes: [{ id: 'smde', ...settings }],
});
const conventional = (rob = 512): Setup => ({ ...under({}, rob), schemes: [] });
const ideal = (rob = 512): Setup => ({
  ...conventional(),
  machine: { core: { rob, loadQueue: rob, storeQueue: rob } },
});

const gains = (suite: Suite, setup: Setup, base: Setup): number[] => suite.speedups(setup, base).map(percent);
const replays = (suite: Suite, setup: Setup): number[] =>
  suite.byKind((name) => rateOf(suite.run(name, setup), 'smde.replays'));
const inBoth = (pairs: number[][], holds: (values: number[]) => boolean): boolean =>
  [0, 1].every((kind) => holds(pairs.map((pair) => pair[kind])));

function designs(bench: Bench): Findings {
  const suite = new Suite(bench, WORKLOADS);
  const right = mean(
    WORKLOADS.map((name) => {
      const { stats } = suite.run(name, under(NAIVE));
      return 100 - (100 * stats['smde.replays']) / stats['smde.loads'];
    }),
  );
  const naive = gains(suite, under(NAIVE), conventional());
  const shortfalls = [512, 1024].map((rob) => gains(suite, under({}, rob), ideal(rob)).map((gain) => -gain));
  const filtered = gains(suite, under({ ageFilter: 'on' }), under());
  const setups = (rob: number): Setup[] => [under(NAIVE, rob), under({}, rob), ideal(rob)];
  return {
    claims: [
      trendClaim(
        'Front-end loads that are right in the naive design',
        'Section 3.1.1',
        ['about 98%', figures([right], '%')],
        'at least 95%',
        right >= 95,
      ),
      trendClaim(
        'Speed of the naive design over conventional queues, integer / floating point',
        'Section 3.3.1',
        ['-5.33% / -2.76%', bothKinds([naive], '%')],
        'it is slower for both',
        naive.every((gain) => gain < 0),
      ),
      trendClaim(
        'Speed that the improved design lacks of ideal queues, with 512 and 1,024 entries',
        'Sections 3.3.3 and 3.3.4',
        ['2.0% / 4.3%, and it keeps track', bothKinds(shortfalls, '%')],
        'under 10% for both kinds and windows',
        shortfalls.flat().every((loss) => loss < 10),
      ),
      trendClaim(
        'Gain of the age filter over the improved design',
        'Table 3.2',
        ['a gain for both', bothKinds([filtered], '%')],
        'it gains for both',
        filtered.every((gain) => gain > 0),
      ),
    ],
    tables: [
      {
        title: 'Speed over a conventional core with 64 load and 48 store entries, %',
        columns: [
          'Workload',
          'Conventional IPC',
          'Naive',
          'Improved',
          'Ideal queues',
          'With age filter',
          'Naive, 1,024',
          'Improved, 1,024',
          'Ideal, 1,024',
        ],
        rows: WORKLOADS.map((name) => {
          const { instructions, cycles } = suite.run(name, conventional());
          const gain = (rob: number) => (setup: Setup) =>
            rounded(percent(suite.speedup(name, setup, conventional(rob))));
          return [
            name,
            rounded(instructions / cycles),
            ...[...setups(512), under({ ageFilter: 'on' })].map(gain(512)),
            ...setups(1024).map(gain(1024)),
          ];
        }),
        note: 'Our conventional core knows each true dependence and never replays, so it is a harder baseline than a real one.',
      },
    ],
  };
}

function options(bench: Bench): Findings {
  const suite = new Suite(bench, WORKLOADS);
  const buffers = ['missesOnly', 'portShift', 'full'].map((writeBuffer) =>
    gains(suite, under({ writeBuffer, fdq: 0 }), under(NAIVE)),
  );
  const steps = [under(NAIVE), under({ writeBuffer: 'full', fdq: 0 }), under()];
  const policies = [under({ flush: 'F0' }), under(), under({ flush: 'FS' }), under({ flush: 'FA' })];
  const [byStep, byPolicy] = [steps, policies].map((setups) => setups.map((setup) => replays(suite, setup)));
  const flushGains = [0, 2, 3].map((policy) => gains(suite, policies[policy], under()));
  const [suppress, noForward] = [{ suppressReplay: 'on' }, { writeBuffer: 'noForward' }].map((settings) =>
    mean(gains(suite, under(settings), under())),
  );
  return {
    claims: [
      trendClaim(
        'Gain of a write buffer that holds misses, also frees ports, and also lets reloads pass',
        'Table 3.4',
        ['2.15, 4.47, 15.95% / 5.75, 7.69, 16.08%', bothKinds(buffers, '%')],
        'each gains more than the last',
        inBoth(buffers, isRising),
      ),
      trendClaim(
        'Replays in 10,000 instructions: naive, with the write buffer, and with the FDQ too',
        'Section 3.3.2',
        ['67, 50, 20 / 40, 31, 7', bothKinds(byStep)],
        'they fall',
        inBoth(byStep, isFalling),
      ),
      trendClaim(
        'The same for the improved design under F0, F1, FS and FA',
        'Table 3.3',
        ['54, 20, 12, 9 / 18, 9, 5, 4', bothKinds(byPolicy)],
        'they fall',
        inBoth(byPolicy, isFalling),
      ),
      trendClaim(
        'Speed of F0, FS and FA over F1',
        'Table 3.3',
        ['-7.43, 0.99, -2.35% / -5.51, -1.49, -3.25%', bothKinds(flushGains, '%')],
        'F0 and FA are slower',
        inBoth(flushGains, ([none, , all]) => none < 0 && all < 0),
      ),
      trendClaim(
        'Gain from suppressing replays',
        'Section 3.3.5',
        ['about 1%', figures([suppress], '%')],
        'above 0, and at most 2%',
        suppress > 0 && suppress <= 2,
      ),
      trendClaim(
        'Gain from a write buffer that does not forward',
        'Section 3.3.5',
        ['-0.5%', figures([noForward], '%')],
        'from -2 to 0%',
        noForward >= -2 && noForward <= 0,
      ),
    ],
    tables: [
      {
        title: 'Replays in 10,000 instructions',
        columns: [
          'Workload',
          'Naive',
          'With write buffer',
          'Improved',
          'F0',
          'FS',
          'FA',
          'No wrong-path stores',
        ],
        rows: WORKLOADS.map((name) => [
          name,
          ...[...steps, ...policies.toSpliced(1, 1), under({ wrongPaths: 'off' })].map((setup) =>
            rounded(rateOf(suite.run(name, setup), 'smde.replays')),
          ),
        ]),
        note: 'A load that a younger store overtakes is not modelled, so these rates are low by its share. FS already removes nearly all that FA does, and FA costs little, because our cores do not speculate on L0 hits. In these programs a wrong value is nearly always used at once, so there is nothing to suppress.',
      },
    ],
  };
}

export const smdeStudy: Study = {
  id: 'smde',
  title: 'Slackened memory dependence enforcement',
  summary: 'An unordered L0 and an in-order second access come close to ideal load and store queues.',
  citation: CITATION,
  parts: [
    { title: 'the designs against conventional and ideal queues', find: designs },
    { title: 'the write buffer, replays and flushing', find: options },
  ],
};
