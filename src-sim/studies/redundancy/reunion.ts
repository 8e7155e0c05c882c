import { Fingerprint } from '../../schemes/redundancy/fingerprint.ts';
import { drawsFor } from '../../state/random.ts';
import { columnMeans, type Setup, texts } from '../measurements.ts';
import {
  type Bench,
  figures,
  type Findings,
  isRising,
  mean,
  rounded,
  ruledClaim,
  sizeClaim,
  type Study,
  trendClaim,
  unmodelledClaim,
} from '../study.ts';
import { costTable, measurementsOf, workloadsOf } from './costs.ts';

const LATENCIES = [0, 10, 40];
const STRENGTHS = ['global', 'shared', 'null'];
const under = (settings: object, machine = {}): Setup => ({
  preset: 'reunion',
  machine,
  schemes: [{ id: 'reunion', ...settings }],
});

function aliasing({ isQuick }: Bench): Findings {
  const [hash, draw, errors] = [new Fingerprint(16), drawsFor(1, 0), 2 ** (isQuick ? 22 : 25)];
  let aliases = 0;
  for (let error = 0; error < errors; error++) {
    const [right, wrong] = [draw(2 ** 32), draw(2 ** 32)];
    if (right !== wrong && hash.add(hash.initial, right) === hash.add(hash.initial, wrong)) aliases++;
  }
  const about = {
    claim: 'Random wrong values that a 16-bit fingerprint misses',
    where: 'Section 4.3',
    basis: 'computed',
    kind: 'exact',
  } as const;
  const measured = `2^${rounded(Math.log2(aliases / errors))}`;
  return {
    claims: [
      ruledClaim(
        { ...about, published: 'at most 2^-15', measured, rule: 'ours is within the bound' },
        aliases / errors <= 2 ** -15,
      ),
      unmodelledClaim(
        'Slowdown with a software-filled TLB',
        'Section 5.5',
        '28%',
        'there is no virtual memory',
      ),
    ],
    tables: [],
  };
}

function latency(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = workloadsOf(bench);
  const [strict, relaxed] = ['strict', 'relaxed'].map((input) =>
    names.map((name) =>
      LATENCIES.map((compareLatency) => measured.overhead(name, under({ input, compareLatency }))),
    ),
  );
  const [long, sequential] = [
    under({ interval: 50 }),
    under({ compareLatency: 40 }, { consistency: 'sc' }),
  ].map((setup) => names.map((name) => measured.overhead(name, setup)));
  const [ofStrict, ofRelaxed] = [strict, relaxed].map(columnMeans);
  const [ofLong, ofSequential] = [long, sequential].map((overheads) =>
    mean(overheads.map(({ value }) => value)),
  );
  const loss = (100 * ofSequential) / (100 + ofSequential);
  return {
    claims: [
      trendClaim(
        'Slowdown with strict inputs, at latencies of 0, 10 and 40',
        'Sections 5.1 and 5.2',
        ['0, 2 to 5, 11 to 17%', figures(ofStrict, '%')],
        'each is above the last',
        isRising(ofStrict),
      ),
      trendClaim(
        'The same with relaxed inputs',
        'Sections 5.1 and 5.3',
        ['5 to 6, 8 to 10, 13 to 22%', figures(ofRelaxed, '%')],
        'each is above the last, and none below strict',
        isRising(ofRelaxed) && ofRelaxed.every((value, i) => value >= ofStrict[i]),
      ),
      sizeClaim('Slowdown of Reunion at a latency of 10', 'Section 5.3', [8, 10], ofRelaxed[1], '%'),
      trendClaim(
        'Slowdown with intervals of 1 and 50',
        'Section 4.3',
        ['about the same', figures([ofRelaxed[1], ofLong], '%')],
        'within 5 points',
        Math.abs(ofLong - ofRelaxed[1]) < 5,
      ),
      trendClaim(
        'Performance lost under SC at a latency of 40',
        'Section 5.5',
        ['over 60%', figures([loss], '%')],
        'over 50%',
        loss > 50,
      ),
    ],
    tables: [
      {
        title: 'Overhead against the comparison latency, in percent',
        columns: [
          'Workload',
          ...['Strict', 'Relaxed'].flatMap((input) => LATENCIES.map((cycles) => `${input}, ${cycles}`)),
          'Interval 50',
          'SC, 40',
        ],
        rows: names.map((name, i) => [name, ...texts([...strict[i], ...relaxed[i], long[i], sequential[i]])]),
        note: 'These kernels have far more input incoherence than the paper’s programs. Each mismatch advances a pair by one load, so a long interval with a stale line late in it fails many times.',
      },
      costTable(bench, measured, 4, 'reunion', [
        ['lockstep', 2],
        ['tmr', 3],
        ['reunion', 2],
      ]),
    ],
  };
}

function incoherence(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const rows = workloadsOf(bench).map((name) => {
    const { instructions } = measured.run(name, { preset: 'reunion', schemes: [] });
    return STRENGTHS.map(
      (phantom) => (1e6 * measured.run(name, under({ phantom })).stats['reunion.mismatches']) / instructions,
    );
  });
  const means = STRENGTHS.map((_, i) => mean(rows.map((row) => row[i])));
  return {
    claims: [
      trendClaim(
        'Incoherence for each million instructions: global, shared, null',
        'Table 3',
        ['0.2 to 21; 1,818 to 17,406; 4,004 to 22,607', figures(means)],
        'each is above the last',
        isRising(means),
      ),
      sizeClaim('The same with global phantom requests', 'Table 3', [0.2, 21.1], means[0], ''),
    ],
    tables: [
      {
        title: 'Incoherence for each million instructions',
        columns: ['Workload', ...STRENGTHS],
        rows: workloadsOf(bench).map((name, i) => [name, ...rows[i].map((value) => rounded(value))]),
        note: 'These kernels fit in the L1, so a mute keeps its stale lines. The paper’s programs replace most of theirs before they read them again.',
      },
    ],
  };
}

export const reunionStudy: Study = {
  id: 'reunion',
  title: 'Reunion',
  summary:
    'Pairs that load for themselves cost little more than pairs with strictly equal inputs; lockstep and TMR are the yardstick.',
  citation: 'J. C. Smolens, B. T. Gold, B. Falsafi and J. C. Hoe, MICRO 2006',
  parts: [
    { title: 'aliasing', find: aliasing },
    { title: 'comparison latency', find: latency },
    { title: 'input incoherence', find: incoherence },
  ],
};
