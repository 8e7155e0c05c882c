import { CITATIONS } from '../../circuits/citations.ts';
import type { Mapping } from '../../declarations/schema.ts';
import { summariseBench } from '../../experiments/bench/summary.ts';
import { total } from '../../experiments/simulation.ts';
import { Measurements } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  isFalling,
  isRising,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';
import { countOf, trialsOf } from '../verification/trials.ts';
import { openBench, percentOf, runAhead, runBench, sizeOf } from './bench.ts';

const ID = 'reduced-precision-checking';
const WIDTHS = [4, 6, 8, 10, 12, 14];
const BOUNDS = WIDTHS.map((m) => 100 * 2 ** (2 - m));

const adderOf = ({ isQuick }: Bench, mantissaBits: number): Mapping => ({
  circuit: 'adder',
  mantissaBits,
  vectors: isQuick ? 4096 : 50_000,
});

function errors(bench: Bench): Findings {
  const plans = WIDTHS.map((mantissaBits) => runBench(adderOf(bench, mantissaBits)));
  const [{ vectors }] = plans;
  const runs = plans.map((plan) => summariseBench(plan).overall);
  const peaks = runs.map(({ relativeError }) => 100 * (relativeError?.peak ?? NaN));
  const [escaped, detected, falseAlarms, unchecked, masked] = (
    ['escaped', 'detected', 'falseAlarm', 'unchecked', 'masked'] as const
  ).map((verdict) => runs.map(({ counts }) => (100 * counts[verdict]) / total(Object.values(counts))));
  const ends = (values: number[]): string =>
    `${rounded(values[0])} to ${rounded(values[values.length - 1])}%`;
  return {
    claims: [
      exactClaim(
        { claim: 'Bound on an undetected error, for m = 4 to 14', basis: 'computed', where: 'Table 2' },
        ['25.0', '6.25', '1.56', '0.39', '0.10', '0.02'],
        BOUNDS,
        '%',
      ),
      trendClaim(
        'Largest undetected error',
        'Table 2',
        ['21.9, 5.27, 1.30, 0.33, 0.08, 0.02%', figures(peaks, '%')],
        'each is under its bound, and over half of it',
        peaks.every((peak, i) => peak < BOUNDS[i] && peak > BOUNDS[i] / 2),
      ),
      trendClaim(
        'Undetected errors, detected errors and false alarms, as the checker widens',
        'Figure 4',
        ['fewer, more, more', [escaped, detected, falseAlarms].map(ends).join('; ')],
        'each moves that way at every step',
        isFalling(escaped) && isRising(detected) && isRising(falseAlarms),
      ),
    ],
    tables: [
      {
        title: `Each net inverted in turn, for ${vectors} pairs of operands: shares in %`,
        columns: [
          'm',
          'Masked',
          'False alarm',
          'Detected',
          'Undetected',
          'Unchecked',
          'Peak error',
          'Mean error',
          'Its deviation',
          'Bound',
        ],
        rows: runs.map(({ relativeError }, i) => [
          WIDTHS[i],
          ...[masked, falseAlarms, detected, escaped, unchecked, peaks].map((values) => rounded(values[i])),
          ...(['mean', 'deviation'] as const).map((key) => rounded(100 * (relativeError?.[key] ?? NaN))),
          rounded(BOUNDS[i]),
        ]),
        note: 'Counting both stuck-at faults of a net halves every share but the masked one, which gains the rest. Unchecked errors are those of subtractions that cancel, and have no bound.',
      },
    ],
  };
}

function area(): Findings {
  const sizes = [...WIDTHS.map((mantissaBits) => ({ mantissaBits })), { checker: 'duplicate' }].map(
    (settings) => {
      const { blocks, netlist } = openBench({ circuit: 'adder', ...settings }).subject;
      const [primary, checker, comparison] = ['primary', 'checker', 'comparison'].map((part) =>
        sizeOf(blocks, 'gates', part),
      );
      const transistors = percentOf(
        sizeOf(blocks, 'transistors', 'checker', 'comparison'),
        sizeOf(blocks, 'transistors', 'primary'),
      );
      return {
        primary,
        checker,
        comparison,
        transistors,
        overhead: percentOf(checker + comparison, primary),
        width: netlist?.bus('chk').length ?? NaN,
      };
    },
  );
  const [reduced, duplicate] = [sizes.slice(0, -1), sizes[WIDTHS.length]];
  const overheads = reduced.map(({ overhead }) => overhead);
  const [first, last] = [overheads[0], overheads[overheads.length - 1]];
  const isStraight = overheads.every(
    (value, i) => Math.abs(value - first - ((last - first) * i) / (WIDTHS.length - 1)) < (last - first) / 10,
  );
  return {
    claims: [
      trendClaim(
        'Area overhead, in gates, for m = 4 to 14',
        'Table 2',
        ['30, 35, 41, 46, 51, 62%', figures(overheads, '%')],
        'it rises, within a tenth of its range of a straight line',
        isRising(overheads) && isStraight,
      ),
      sizeClaim(
        'Comparison logic, against both adders',
        'Section 4.1',
        [4.5, 6.5],
        mean(reduced.map(({ primary, checker, comparison }) => percentOf(comparison, primary + checker))),
        '%',
      ),
      trendClaim(
        'Overhead of duplication',
        'Section 2',
        ['over 100%', `${duplicate.overhead}%`],
        'it is over 100%',
        duplicate.overhead > 100,
      ),
      exactClaim(
        { claim: 'Width of the narrowest and the widest checker', basis: 'computed', where: 'Section 3.1' },
        ['13', '23'],
        [reduced[0].width, reduced[WIDTHS.length - 1].width],
        ' bits',
      ),
    ],
    tables: [
      {
        title: 'Gates in the netlists',
        columns: ['m', 'Primary', 'Checker', 'Comparison', 'Overhead %', 'In transistors %'],
        rows: sizes.map((size, i) => [
          WIDTHS[i] ?? 'duplicate',
          size.primary,
          size.checker,
          size.comparison,
          size.overhead,
          size.transistors,
        ]),
        note: "The paper's adder is a third party's, synthesised for speed. Ours has ripple carries, so it is small, and the checker's full exponent path weighs more beside it. From m = 12 its two shifters need another stage, which makes a step. Our comparison logic includes the test for cancellation, NaN and infinity.",
      },
    ],
  };
}

function programs(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const rows = ['fft', 'lu', 'grid', 'nbody'].map((name) => {
    const { stats } = measured.run(name, { preset: ID });
    const shares = ['checked', 'skipped'].map((kind) =>
      percentOf(stats[`adder.${kind}`], stats['adder.operations']),
    );
    return [name, ...shares, measured.overhead(name, { preset: ID }).text];
  });
  const campaign = { sites: ['adder.single.gate'], trials: bench.isQuick ? 60 : 500 };
  const outcomes = [{ checker: 'none' }, { mantissaBits: 4 }, { mantissaBits: 14 }].map((settings) => {
    const trials = trialsOf(bench, 'nbody', {
      preset: ID,
      ignore: ['^(drift|check)'],
      schemes: [{ id: ID, ...settings }],
      campaign,
    });
    const largest = Math.max(0, ...trials.map(({ relativeError }) => relativeError ?? 0));
    const counts = (['masked', 'recovered', 'due', 'sdc', 'crash', 'hang'] as const).map((outcome) =>
      countOf(trials, outcome),
    );
    return [
      settings.checker ?? `m = ${settings.mantissaBits}`,
      ...counts,
      largest < Infinity ? rounded(largest) : 'infinite',
    ];
  });
  return {
    claims: [],
    tables: [
      {
        title: 'In a core: shares of floating-point operations',
        columns: ['Workload', 'Checked %', 'Additions left unchecked %', 'Overhead of the lazy check %'],
        rows,
        note: 'The paper simulates no processor. The rest are multiplications, divisions and roots.',
      },
      {
        title: 'One net of the adder inverted for one addition of nbody',
        columns: [
          'Checker',
          'masked',
          'recovered',
          'due',
          'sdc',
          'crash',
          'hang',
          'Largest relative error in the energy',
        ],
        rows: outcomes,
        note: 'Only the energy is judged, to the six digits printed. The bound is on one sum, and does not cover subtractions that cancel.',
      },
    ],
  };
}

export const reducedPrecisionStudy: Study = {
  id: ID,
  title: 'Reduced precision checking',
  summary:
    "A narrow second adder bounds a floating-point adder's undetected errors, for much less than duplication.",
  citation: CITATIONS.eibl,
  parts: [
    { title: 'gate counts', find: area },
    ...WIDTHS.map((m) => runAhead(`faults under a ${m}-bit checker`, (bench) => adderOf(bench, m))),
    { title: 'errors against width', find: errors },
    { title: 'in programs', find: programs },
  ],
};
