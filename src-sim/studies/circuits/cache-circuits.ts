/** The fault-tolerant cache's costs, checkers and off-line tests. */
import { runTagTest } from '../../circuits/tags/off-line-tests.ts';
import { TAG_FAULTS, TagArray } from '../../circuits/tags/tag-array.ts';
import { checkerCell, type CheckerFault } from '../../circuits/transistors/checkers.ts';
import { CheckerUnderTest } from '../../experiments/bench/checker-subject.ts';
import { summariseBench } from '../../experiments/bench/summary.ts';
import { CAM_TRANSISTORS, protectionTransistors } from '../../models/tag-costs.ts';
import {
  type About,
  type Bench,
  type Claim,
  exactClaim,
  figures,
  type Findings,
  mean,
  rounded,
  ruledClaim,
  trendClaim,
  unmodelledClaim,
} from '../study.ts';
import { runBench } from './bench.ts';

const { single, dual, duplicate } = CAM_TRANSISTORS;
const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);
const computed = (claim: string, where: string): About => ({ claim, where, basis: 'computed' });
const simulated = (claim: string, where: string): About => ({ claim, where, basis: 'simulated' });
const holding = (about: About, [published, measured]: string[], rule: string, holds: boolean): Claim =>
  ruledClaim({ ...about, published, measured, rule, kind: 'exact' }, holds);

export function costs(): Findings {
  const WAYS = [2, 4, 8, 16];
  const share = (sets: number, ways: number, bits: number): number =>
    (100 * protectionTransistors(sets * ways, ways)) / (sets * ways * single(bits));
  const worst = Math.max(
    ...WAYS.flatMap((ways) => range(16, 32).map((bits) => share(32, ways, bits) / (1000 / single(bits)))),
  );
  const totals = range(16, 32).map((bits) => 100 * ((dual(bits) + 10) / single(bits) - 1));
  const ends = [totals[0], totals[totals.length - 1], mean(totals)];
  return {
    claims: [
      exactClaim(
        computed('Extra transistors for a second port, and for two copies, as tags grow long', 'Table 3.2'),
        ['33', '100'],
        [dual, duplicate].map((cost) => 100 * (cost(1e6) / single(1e6) - 1)),
        '%',
      ),
      exactClaim(
        computed('Transistors of protection beyond 9 a tag, for 2 to 16 ways', 'Table 5.1'),
        ['44', '108', '236', '492'],
        WAYS.map((ways) => protectionTransistors(0, ways)),
        '',
      ),
      holding(
        computed('Overhead of protection, with 32 sets or more', 'Section 5.2.5'),
        [
          'at most 10 / (9N + 28); about 5% at N = 20, under 6%',
          `at most ${rounded(worst)} of that; ${figures([share(32, 16, 20)], '%')}, ${figures([share(32, 16, 16)], '%')}`,
        ],
        'it keeps to the bound, rounds to 5% at N = 20, and is under 6% at N = 16',
        worst <= 1 && Math.round(share(32, 16, 20)) === 5 && share(32, 16, 16) < 6,
      ),
      holding(
        computed('Bound on the whole overhead at N = 16 and 32, and its mean', 'Table 8.1'),
        ['41.8, 38.2, 39.7%', figures(ends, '%')],
        "within 0.3 points, by which the thesis's table departs from its own formula",
        [41.8, 38.2, 39.7].every((value, i) => Math.abs(value - ends[i]) < 0.3),
      ),
    ],
    tables: [
      {
        title: 'Transistors in 2,048 tags of 4 ways',
        columns: ['Tag bits', 'Single', 'Dual', 'Duplicate', 'Protection', 'Protection, % of single'],
        rows: [16, 19, 20, 24, 32].map((bits) => [
          bits,
          ...[single, dual, duplicate].map((cost) => 2048 * cost(bits)),
          protectionTransistors(2048, 4),
          rounded(share(512, 4, bits)),
        ]),
      },
    ],
  };
}

/** From Table 6.2: a codeword, the output that it then gives, and the transistors that are stuck on, and open or missing. */
const TABLE_6_2: [word: number, output: string, on: string, open: string][] = [
  [0b110, '00', 'a1 a2 t2 n1', 'b1 b2 t1 p1 l2'],
  [0b110, '11', 'a3', 'l4'],
  [0b101, '00', 'b1 b2 t1', 'a1 a2 t2 c1 l1'],
  [0b101, '11', 'b3', ''],
  [0b011, '00', 'n2', 'a3 b3 p2'],
  [0b011, '11', 'c1', 'l3'],
];

/** Faults that no pair of codewords shows should keep the checker code-disjoint, and hide no later fault. */
function strongClaim(checker: CheckerUnderTest): Claim {
  const { codewords, faults } = checker;
  const shows = (fault: CheckerFault): boolean =>
    codewords.some((word) => codewords.some((before) => checker.verdict(word, fault, before) === 'detected'));
  // A load is always on, so for it that is no fault.
  const unseen = faults.filter((fault) => !shows(fault) && !/^l\d stuck-on/.test(fault.defect ?? ''));
  const later = faults.filter(shows);
  const hidden = unseen.map(
    ({ defect }) =>
      later.filter((fault) => !shows({ ...fault, defect: [defect, fault.defect].filter(Boolean).join(', ') }))
        .length,
  );
  return trendClaim(
    'The 2-out-of-3 checker is strongly self-checking',
    'Section 6.2',
    ['yes', unseen.map(({ defect }, i) => `${defect} hides ${hidden[i]} of ${later.length}`).join('; ')],
    'a fault that never shows keeps it code-disjoint, and hides no later one',
    unseen.every((fault, i) => checker.isCodeDisjoint(fault) && hidden[i] === 0),
  );
}

export function checkers({ isQuick }: Bench): Findings {
  const smallest = new CheckerUnderTest({ inputs: 3, code: 'one-zero', test: 'pairs' });
  const cases = TABLE_6_2.flatMap(([word, output, ...lists]) =>
    lists.flatMap((names, i) =>
      names
        .split(' ')
        .filter(Boolean)
        .map(
          (name) => smallest.respond(word, smallest.faultOf(`${name} stuck-${i ? 'open' : 'on'}`)) === output,
        ),
    ),
  );
  const sizes = [false, true].flatMap((isInverted) => {
    const { transistors } = checkerCell([3, [isInverted, isInverted, isInverted]]);
    return [transistors.length, transistors.filter(({ type }) => type === 'n').length];
  });
  const rows = (isQuick ? [3, 4] : [3, 4, 8, 16]).map((inputs) => {
    const [once, pairs] = ['codewords', 'pairs'].map(
      (test) => summariseBench(runBench({ circuit: 'checker', inputs, test })).overall,
    );
    const isDisjoint = new CheckerUnderTest({ inputs, code: 'one-zero', test: 'codewords' }).isCodeDisjoint();
    return { inputs, once, pairs, isDisjoint };
  });
  const yesOrNo = (holds: boolean): string => (holds ? 'yes' : 'no');
  const property = (claim: string, where: string, rule: string, holds: boolean): Claim =>
    holding(simulated(claim, where), ['yes', yesOrNo(holds)], rule, holds);
  return {
    claims: [
      exactClaim(
        computed('Transistors, and N-type ones, in the 2-out-of-3 and 1-out-of-3 checkers', 'Table 6.3'),
        ['17', '11', '23', '14'],
        sizes,
        '',
      ),
      unmodelledClaim('Their gate delays', 'Table 6.3', '1, 2', 'the solver finds steady voltages only'),
      exactClaim(
        simulated('Stuck-on and open transistors that give the listed output', 'Table 6.2'),
        [String(cases.length)],
        [cases.filter(Boolean).length],
        '',
      ),
      property(
        'The checkers are code-disjoint',
        'Table 6.1',
        'over every input word',
        rows.every(({ isDisjoint }) => isDisjoint),
      ),
      property(
        'They are fault-secure',
        'Section 6.3',
        'no fault turns one valid output into the other',
        rows.every(({ once, pairs }) => once.counts.escaped + pairs.counts.escaped === 0),
      ),
      strongClaim(smallest),
    ],
    tables: [
      {
        title: 'Self-testing: faults that some codeword shows',
        columns: [
          'Checker',
          'Transistors',
          'Faults',
          'Shown by one codeword',
          'By two in a row',
          'Never shown',
        ],
        rows: rows.map(({ inputs, once, pairs }) => [
          `${inputs - 1} out of ${inputs}`,
          once.transistors,
          once.faults,
          once.exposed,
          pairs.exposed,
          pairs.faults - pairs.exposed,
        ]),
        note: 'Never shown are P transistors that are stuck on, which is harmless, and in the 3-out-of-4 cell a short across an inverter, which leaves its output between the levels. An open N transistor in an inverter takes two codewords. The thesis gives no gains. With ours, a fault in a cross-coupled branch lifts its node only part of the way, which an inverter whose P is stuck on no longer reads as 1.',
      },
    ],
  };
}

export function offLineTests({ isQuick }: Bench): Findings {
  const lengths = range(8, 32).map((bits) => {
    const array = new TagArray({ sets: 16, ways: 4, bits });
    return runTagTest(array, 'lru') ? NaN : array.accesses / 64;
  });
  const rows = TAG_FAULTS.map((kind) => ({
    kind,
    tests: ['lru', 'bist'].map(
      (test) =>
        summariseBench(runBench({ circuit: 'tag-array', test, kind, sample: isQuick ? 50 : 2000 })).overall,
    ),
  }));
  const missed = rows
    .flatMap(({ tests }) => tests)
    .reduce((sum, { faults, exposed }) => sum + faults - exposed, 0);
  return {
    claims: [
      exactClaim(
        simulated('Shortest and longest test, for tags of 8 to 32 bits', 'Section 7.3'),
        ['19', '37'],
        [Math.min(...lengths), Math.max(...lengths)],
        ' accesses a tag',
      ),
      exactClaim(simulated('Sampled faults that either test misses', 'Chapter 7'), ['0'], [missed], ''),
    ],
    tables: [
      {
        title: "Faults in the preset's tags that fail the test",
        columns: ['Fault', 'Sampled', 'Test through LRU', 'Built-in self-test'],
        rows: rows.map(({ kind, tests }) => [kind, tests[0].faults, ...tests.map(({ exposed }) => exposed)]),
      },
    ],
  };
}
