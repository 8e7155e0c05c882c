import { Measurements } from '../measurements.ts';
import {
  type Bench,
  figures,
  type Findings,
  isFalling,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';
import { examples } from './examples.ts';
import { ALL, FEW, led, recoveriesOf, recoveryRate } from './look-ahead-machine.ts';
import { latency, speed } from './look-ahead-speed.ts';
import { CITATION, geometricMean, percent, Suite } from './suite.ts';

const POLICIES = ['zero', 'poison', 'hybrid'];
/** Mean cycles between errors. */
const INTERVALS = [10_000, 1000, 100];
/** A program is limited by its lead if the main core waits for this share of its cycles. */
const LEAD_LIMITED = 0.05;

function policies(bench: Bench): Findings {
  const names = ['radix', 'kv', 'graph', 'fft'];
  const suite = new Suite(bench, names);
  const under = (missPolicy: string): ReturnType<typeof led> =>
    led(bench, missPolicy === 'zero' ? {} : { missPolicy });
  const [gain] = suite.speedups(under('zero'), under('wait')).map(percent);
  const [more] = suite.byKind(
    (name) => recoveryRate(suite.run(name, under('zero'))) - recoveryRate(suite.run(name, under('wait'))),
  );
  const slowCopy = percent(
    geometricMean(FEW.map((name) => suite.speedup(name, led(bench, { copyLatency: 64 }), led(bench)))),
  );
  return {
    claims: [
      trendClaim(
        'Gain of integer programs from returning zero at a miss, and the recoveries that it adds in 10,000 instructions',
        'Section 4.5.2',
        ['about 12%, 1.12', `${rounded(gain)}%, ${rounded(more)}`],
        'both are above 0',
        gain > 0 && more > 0,
      ),
      trendClaim(
        'Gain when the register copy takes 64 cycles, not 32',
        'Section 4.5.2',
        ['about -1%', figures([slowCopy], '%')],
        'within 2% of none',
        Math.abs(slowCopy) < 2,
      ),
    ],
    tables: [
      {
        title: 'Miss policies: speedup over waiting, and recoveries in 10,000 instructions',
        columns: [
          'Workload',
          'Recoveries, wait',
          ...POLICIES.flatMap((policy) => [`Speedup, ${policy}`, `Recoveries, ${policy}`]),
        ],
        rows: names.map((name) => {
          const cells = POLICIES.flatMap((policy) => [
            suite.speedup(name, under(policy), under('wait')),
            recoveryRate(suite.run(name, under(policy))),
          ]);
          return [
            name,
            ...[recoveryRate(suite.run(name, under('wait'))), ...cells].map((value) => rounded(value)),
          ];
        }),
        note: 'The loads that miss in kv and graph are keys and marks that decide the very next branch, so a zero sends the lead astray.',
      },
    ],
  };
}

function errors(bench: Bench): Findings {
  const measured = new Measurements(bench, 'test');
  const setup = { ...led({ isQuick: true }), measure: 'whole' };
  const rows = ['kv', 'sha', 'graph', 'fft', 'lu', 'grid'].map((name) => {
    const runs = INTERVALS.map((meanInterval) =>
      measured.run(name, {
        ...setup,
        faults: [{ site: 'core.result', core: 1, bit: 0, width: 32, meanInterval }],
      }),
    );
    const usual = measured.run(name, setup);
    const perError = runs.map(
      (run) => Math.max(0, recoveriesOf(run) - recoveriesOf(usual)) / Math.max(1, run.faults[0].strikes),
    );
    return { name, runs, perError, slowdown: runs[2].cycles / usual.cycles };
  });
  const runs = rows.flatMap((row) => row.runs);
  const harmed = runs.filter(({ outcome }) => outcome !== 'masked' && outcome !== 'recovered').length;
  const integer = INTERVALS.map((_, column) =>
    mean(rows.slice(0, 3).map(({ perError }) => perError[column])),
  );
  const strikes = runs.reduce((sum, { faults }) => sum + faults[0].strikes, 0);
  return {
    claims: [
      trendClaim(
        "Runs that errors in the lead's results spoil",
        'Section 4.5.2',
        ['none', `${harmed} of ${runs.length}, with ${strikes} errors`],
        'none',
        harmed === 0,
      ),
      sizeClaim(
        'Recoveries for each inverted result, floating point',
        'Figure 4.14',
        [0.05],
        mean(rows.slice(3).flatMap(({ perError }) => perError)),
        '',
      ),
      trendClaim(
        'The same for integer programs, with an error every 10,000, 1,000 and 100 cycles',
        'Figure 4.14',
        ['fewer as errors get denser', figures(integer)],
        'they fall',
        isFalling(integer),
      ),
    ],
    tables: [
      {
        title: 'Recoveries for each error in the lead, by mean cycles between errors',
        columns: ['Workload', '10,000', '1,000', '100', 'Slowdown at 100'],
        rows: rows.map(({ name, perError, slowdown }) => [
          name,
          ...[...perError, slowdown].map((value) => rounded(value)),
        ]),
        note: "Each error inverts 32 bits of one of the lead's results. These skeletons are tight loops in which many results are loop counters, so an error soon reaches a branch.",
      },
    ],
  };
}

function parallel(bench: Bench): Findings {
  const suite = new Suite(bench, ALL);
  const [plain, both] = [led(bench), led(bench, { parallel: 'on' })];
  const waiting = (name: string): number =>
    suite.run(name, plain).coreStats['cycles.scheme'][0] / suite.run(name, plain).cycles;
  const limited = ALL.filter((name) => waiting(name) > LEAD_LIMITED);
  const gains = limited.map((name) => suite.speedup(name, both, plain));
  const [full, detecting, blind] = [
    { partialRecovery: 'off' },
    { versioning: 'detect' },
    { versioning: 'none' },
  ].map((settings) =>
    limited.map((name) => suite.speedup(name, led(bench, { parallel: 'on', ...settings }), both)),
  );
  const partial = percent(1 / Math.min(...full));
  const [detection, sharing] = [detecting, blind].map((speedups) => percent(geometricMean(speedups)));
  return {
    claims: [
      trendClaim(
        `Speedup of parallel over plain look-ahead where the lead sets the pace (${limited.join(', ')}): mean and best`,
        'Section 5.4.1',
        ['1.13, 1.39', figures([geometricMean(gains), Math.max(...gains)])],
        'the mean is above 1',
        geometricMean(gains) > 1,
      ),
      trendClaim(
        'The most that partial recovery gains there',
        'Section 5.4.3',
        ['3%', figures([partial], '%')],
        'above 0, and at most 6%',
        partial > 0 && partial <= 6,
      ),
      trendClaim(
        'Gain from detecting violations',
        'Section 5.4.3',
        ['none', figures([detection], '%')],
        'under 1%',
        detection < 1,
      ),
      trendClaim(
        'Gain from sharing the L0 without versions',
        'Section 5.4.3',
        ['a loss', figures([sharing], '%')],
        'below 0',
        sharing < 0,
      ),
    ],
    tables: [
      {
        title: 'Parallel over plain look-ahead',
        columns: ['Workload', 'Main core waiting, %', 'Speedup', 'Spawns', 'Merges', 'Recoveries in 10,000'],
        rows: ALL.map((name) => {
          const result = suite.run(name, both);
          const counts = ['spawns', 'merges'].map((count) => result.stats[`look-ahead.${count}`]);
          return [
            name,
            rounded(100 * waiting(name)),
            rounded(suite.speedup(name, both, plain)),
            ...counts,
            rounded(recoveryRate(result)),
          ];
        }),
        note: 'The lead counts as setting the pace where the main core waits for it in over 5% of its cycles. Partial recovery can gain only where a lead both spawns and goes astray, which few of these do.',
      },
    ],
  };
}

export const lookAheadStudy: Study = {
  id: 'look-ahead',
  title: 'Decoupled look-ahead',
  summary:
    'A lead core that runs a skeleton hides misses and mispredictions from the main core, and its errors cost only time.',
  citation: CITATION,
  parts: [
    { title: "the thesis's examples", find: examples },
    { title: 'speedup and skeleton size', find: speed },
    { title: 'speedup against memory latency', find: latency },
    { title: 'miss policies', find: policies },
    { title: 'errors in the lead', find: errors },
    { title: 'parallel look-ahead', find: parallel },
  ],
};
