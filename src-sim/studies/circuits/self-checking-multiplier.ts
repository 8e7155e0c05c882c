import { CITATIONS } from '../../circuits/citations.ts';
import type { Mapping } from '../../declarations/schema.ts';
import { type BenchPlan, figuresOf, summariseBench } from '../../experiments/bench/summary.ts';
import { Measurements, type Setup } from '../measurements.ts';
import {
  type Bench,
  type Claim,
  exactClaim,
  figures,
  type Findings,
  isRising,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
  unmodelledClaim,
} from '../study.ts';
import { openBench, percentOf, runAhead, runBench, sizeOf } from './bench.ts';

const ID = 'self-checking-multiplier';
const PARTS = {
  mult4: '4 × 4 multipliers',
  compressor8: '8-bit compressors',
  compressor16: '16-bit compressors',
  compressor32: '32-bit compressor',
  multiplexers: 'Multiplexers',
};

const blocksOf = (settings: Mapping): BenchPlan['blocks'] =>
  openBench({ circuit: 'multiplier', ...settings }).subject.blocks;

/** Sizes that depend on the cells, which are not the paper's. */
function sizesClaim(claim: string, where: string, published: number[], measured: number[]): Claim {
  const holds = measured.every((value, i) => value >= published[i] / 2 && value <= 2 * published[i]);
  return trendClaim(
    claim,
    where,
    [`${published.join(', ')}%`, figures(measured, '%')],
    'each is within a factor of two',
    holds,
  );
}

const VARIANTS: Record<string, Mapping> = {
  'Not pipelined': {},
  Pipelined: { pipelined: 'on' },
  'Modulo 7': { modulus: 7 },
  REMOD: { design: 'remod' },
  'Stuck-at nets': { model: 'stuck-at' },
};

const variantOf = ({ isQuick }: Bench, more: Mapping): Mapping => ({
  circuit: 'multiplier',
  pipelined: 'off',
  model: 'transistor',
  ...(isQuick ? { vectors: 512, sample: 20_000 } : { vectors: 2048 }),
  ...more,
});

function escapes(bench: Bench): Findings {
  const plans = Object.values(VARIANTS).map((more) => runBench(variantOf(bench, more)));
  const byPart = Object.keys(PARTS).map((part) =>
    plans.map(
      (plan) =>
        100 *
        (figuresOf(
          plan,
          plan.blocks.filter((block) => block.part === part),
        ).escapes?.value ?? NaN),
    ),
  );
  const overall = plans.map((plan) => summariseBench(plan).overall);
  const [plain, pipelined, seven, remod] = overall.map(({ escapes }) => 100 * (escapes?.value ?? NaN));
  const [small, large] = [0, 2].map((place) => overall[place].transistors);
  return {
    claims: [
      sizesClaim(
        'Escapes from the 4 × 4 multipliers, and the three levels of compressors',
        'Table 1',
        [0.5, 3.82, 4.16, 4.34],
        byPart.slice(0, 4).map(([value]) => value),
      ),
      sizesClaim('Escapes overall, not pipelined and pipelined', 'Table 1', [1.27, 0.97], [plain, pipelined]),
      trendClaim(
        'Escapes under REMOD',
        'Section 4.1',
        ['3.1%, more than with residues', figures([remod], '%')],
        'they are more than with residues',
        remod > plain,
      ),
      trendClaim(
        'Modulo 7 against modulo 3',
        'Section 3.2.2',
        [
          'more area, and little more coverage',
          `${percentOf(large - small, small)}% more transistors, ${rounded(plain - seven)} points more coverage`,
        ],
        'it is larger, and gains under 2 points',
        large > small && plain - seven < 2,
      ),
    ],
    tables: [
      {
        title: 'Wrong products that pass the check, in %, over transistor defects but for the last column',
        columns: ['Blocks', ...Object.keys(VARIANTS)],
        rows: [
          ...Object.values(PARTS).map((title, part) => [
            title,
            ...byPart[part].map((value) => rounded(value)),
          ]),
          [
            'Overall, by transistors',
            ...overall.map(({ escapes }) => rounded(100 * (escapes?.value ?? NaN))),
          ],
          [
            'Unknown, of all cases',
            ...overall.map(({ counts }) =>
              percentOf(
                counts.unknown,
                Object.values(counts).reduce((a, b) => a + b),
              ),
            ),
          ],
        ],
        note: "The paper does not describe its cells. In our full adders one defect changes the sum or the carry, or both by a power of two, which no residue misses; only an overflow escapes a compressor. What escapes is a wrong operand bit, from a multiplexer or from a short that drags an AND gate's input, when the other operand is a multiple of the modulus. The paper takes multiplexer faults to be always caught. Our REMOD's output multiplexers serve both of its passes, so they escape as its compressor does.",
      },
    ],
  };
}

function area(): Findings {
  const designs = [
    ['selfChecking', 'off'],
    ['selfChecking', 'on'],
    ['remod', 'off'],
    ['tmr', 'off'],
    ['tmr', 'on'],
    ['duplicate', 'off'],
  ];
  const rows = designs.map(([design, pipelined]) => {
    const blocks = blocksOf({ design, pipelined });
    const base = sizeOf(blocksOf({ design: 'baseline', pipelined }), 'transistors');
    const [all, checker] = [
      sizeOf(blocks, 'transistors'),
      sizeOf(blocks, 'transistors', 'generators', 'comparator'),
    ];
    const single = blocks.filter(
      ({ id, part }) => id === 'compressor32' || ['multiplexers', 'comparator', 'voter'].includes(part),
    );
    const shares = [all - base, sizeOf(single, 'transistors'), all - base - checker, checker].map((size) =>
      percentOf(size, base),
    );
    return { design, pipelined, gates: sizeOf(blocks, 'gates'), all, base, shares };
  });
  const column = (place: number): number[] => rows.map(({ shares }) => shares[place]);
  const order = 'self-checking NP and P, REMOD, TMR NP and P, duplication';
  return {
    claims: [
      sizesClaim(`Extra transistors: ${order}`, 'Table 2', [38, 26, 36, 208, 205, 102], column(0)),
      sizesClaim(
        'Of those, not pipelined: the spare and multiplexers, and the checker',
        'Table 3',
        [26.6, 10.8],
        rows[0].shares.slice(2),
      ),
      sizesClaim(`Single points of failure: ${order}`, 'Table 2', [14, 12, 16, 8, 5, 2], column(1)),
      unmodelledClaim(
        'Transistors in the control logic',
        'Table 3',
        '0.7%',
        'the controller is code, not gates',
      ),
      unmodelledClaim(
        'Added delay, and that of REMOD',
        'Table 4',
        '6%, 53%',
        'the bench has no delays; the latencies in cycles are set from these',
      ),
      unmodelledClaim(
        'Added power, not pipelined and pipelined',
        'Section 4.3',
        '36%, 28.5%',
        'the bench has no model of power',
      ),
    ],
    tables: [
      {
        title: 'Size of the netlists, against the unprotected multiplier',
        columns: [
          'Design',
          'Pipelined',
          'Gates',
          'Transistors',
          'Unprotected',
          'Extra %',
          'Single points of failure %',
        ],
        rows: rows.map(({ design, pipelined, gates, all, base, shares }) => [
          design,
          pipelined,
          gates,
          all,
          base,
          ...shares.slice(0, 2),
        ]),
        note: 'Single points of failure are the final compressor, multiplexers, comparators and voter. Our REMOD can route any unit to any role and holds four partial products, and our TMR voter is four gates a bit.',
      },
    ],
  };
}

const under = (settings: Mapping): Setup => ({ preset: ID, schemes: [{ id: ID, ...settings }] });

function performance(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const designs = [{ pipelined: 'on' }, { pipelined: 'off' }, { design: 'remod', pipelined: 'off' }];
  const rows = ['multiply', 'radix', 'bank', 'kv', 'pipeline', 'graph', 'sha'].map((name) => {
    const { stats } = measured.run(name, under(designs[0]));
    const overheads = designs.map((design) =>
      measured.overhead(name, under(design), under({ ...design, design: 'baseline' })),
    );
    return {
      name,
      share: percentOf(stats['multiplier.products'], stats.instructions),
      losses: overheads.map(({ value }) => 100 - 1e4 / (100 + value)),
    };
  });
  const heavy = rows.filter(({ share }) => share >= 1);
  const [means, worst] = [mean, (values: number[]): number => Math.max(...values)].map((over) =>
    designs.map((_, i) => over(heavy.map(({ losses }) => losses[i]))),
  );
  return {
    claims: [
      trendClaim(
        'Mean IPC loss: pipelined, not pipelined, REMOD',
        'Figures 5 and 6',
        ['2.5, 5, 21%', figures(means, '%')],
        'it rises in that order',
        isRising(means),
      ),
      ...[8, 10, 26].map((published, i) =>
        sizeClaim(
          `Worst IPC loss: ${['pipelined', 'not pipelined', 'REMOD'][i]}`,
          'Section 4.3',
          [published],
          worst[i],
          '%',
        ),
      ),
    ],
    tables: [
      {
        title: 'IPC lost against the unprotected multiplier, in %',
        columns: ['Workload', 'Multiplications, % of instructions', 'Pipelined', 'Not pipelined', 'REMOD'],
        rows: rows.map(({ name, share, losses }) => [name, share, ...losses.map((loss) => loss.toFixed(2))]),
        note: 'The paper runs SPEC CPU2000. The claims use our integer workloads in which at least 1% of instructions multiply.',
      },
    ],
  };
}

function repair(bench: Bench): Findings {
  const rows = [0, 1, 2, 3].map((unit) => {
    const faults = [
      { site: 'multiplier.gate', net: `ru${unit}.p0`, duration: 1e12, cycle: 0, from: 'region' },
    ];
    const { outcome, events, stats } = bench.run({
      preset: ID,
      workload: { name: 'multiply', size: 'test' },
      faults,
    });
    const flushes = events
      .filter(({ label }) => label === 'diagnosis')
      .findIndex(({ text }) => text.includes('second pass'));
    const repaired = events.findLast(({ kind }) => kind === 'recovery');
    return [
      `RU${unit}`,
      outcome,
      flushes,
      stats['multiplier.flushes'] + 1,
      repaired?.cost?.cycles ?? NaN,
      repaired?.text ?? '',
    ];
  });
  return {
    claims: [
      exactClaim(
        {
          claim: 'Flushes in a pass of diagnosis, for each unit',
          basis: 'simulated',
          where: 'Section 3.2.3',
        },
        [...'1234'],
        rows.map((row) => Number(row[2])),
        '',
      ),
    ],
    tables: [
      {
        title: 'One output of a unit is inverted for good while multiply runs',
        columns: ['Unit', 'Outcome', 'Flushes in the first pass', 'Executions', 'Cycles lost', 'Diagnosis'],
        rows,
      },
    ],
  };
}

export const multiplierStudy: Study = {
  id: ID,
  title: 'Self-checking multiplier',
  summary:
    'A residue check and one spare quarter find, diagnose and repair most faults, for far less than three multipliers.',
  citation: CITATIONS.yilmaz,
  parts: [
    { title: 'transistor counts', find: area },
    ...Object.entries(VARIANTS).map(([title, more]) =>
      runAhead(`faults: ${title}`, (bench) => variantOf(bench, more)),
    ),
    { title: 'escapes by block', find: escapes },
    { title: 'IPC loss', find: performance },
    { title: 'diagnosis in a running program', find: repair },
  ],
};
