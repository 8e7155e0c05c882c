import type { Fault } from '../../faults/fault.ts';
import { drawsFor } from '../../state/random.ts';
import { grouped } from '../../text.ts';
import { Measurements } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  mean,
  rounded,
  type Study,
  trendClaim,
} from '../study.ts';

const ID = 'invariant-signatures';
const FAULTS: Record<string, Omit<Fault, 'cycle'>> = {
  'Request dropped at one cache': { site: 'message.drop', leg: 'request' },
  'Transition skipped': { site: 'controller.skip' },
  'Requests reordered at one cache': { site: 'message.reorder', leg: 'request', delay: 20_000 },
  'Address corrupted at one cache': { site: 'message.corrupt', leg: 'request', bit: 9 },
};
const CHECKERS = {
  Coherence: { checkers: ['coherence'] },
  ...Object.fromEntries(
    ['address-sum', 'word-sum', 'double-add', 'rotate-xor'].map((update) => [
      update,
      { checkers: ['message'], update },
    ]),
  ),
};

function clean(bench: Bench): Findings {
  const run = bench.start({ preset: ID, workload: { name: 'fft', size: 'test' } });
  const controllers = run.simulation.sites
    .filter(({ id }) => id.startsWith(ID))
    .reduce((sum, { bits }) => sum + bits / 128, 0);
  const { alarms, stats } = run.finish();
  return {
    claims: [
      exactClaim(
        { claim: 'Controllers for 16 nodes', basis: 'simulated', where: 'Section 7.1' },
        ['32'],
        [controllers],
        '',
      ),
      exactClaim(
        {
          claim: `Of ${stats[`${ID}.intervals`]} fault-free intervals, those whose signatures do not balance or agree`,
          basis: 'simulated',
          where: 'Equation 2 and Section 4',
        },
        ['0'],
        [alarms],
        '',
      ),
    ],
    tables: [],
  };
}

function coverage(bench: Bench): Findings {
  const count = bench.isQuick ? 5 : 40;
  const written = { machine: { coherence: { protocol: 'mosi' } }, workload: { name: 'bank', size: 'test' } };
  const { cycles } = bench.run(written);
  const rows = Object.values(FAULTS).map((fault, kind) =>
    Object.values(CHECKERS).map((settings) => {
      const draw = drawsFor(1, kind);
      const details = Array.from({ length: count }, () => {
        const faults = [{ ...fault, core: draw(4), cycle: Math.round(0.3 * cycles) + draw(cycles >> 1) }];
        return bench.run({ ...written, schemes: [{ id: ID, ...settings }], faults }).detail;
      });
      return [/signatures (do not|differ)/, /^invariant/].map(
        (pattern) => details.filter((detail) => pattern.test(detail)).length,
      );
    }),
  );
  const [drops, skips, reorders] = rows;
  const of = (counts: number[]): string => `${counts.join(' and ')} of ${count}`;
  return {
    claims: [
      trendClaim(
        'Drops and mishandled requests that the coherence checker catches',
        'Section 7.3',
        ['all', of([drops[0][1], skips[0][1]])],
        'all raise an alarm',
        drops[0][1] === count && skips[0][1] === count,
      ),
      trendClaim(
        'Drops and reorderings that the message checker catches',
        'Section 7.3',
        ['all', of([drops[4][1], reorders[4][1]])],
        'all raise an alarm under rotate-xor',
        drops[4][1] === count && reorders[4][1] === count,
      ),
      trendClaim(
        'Reorderings that the sum of words and rotate-xor catch',
        'Section 6',
        ['a sum cannot see order', of([reorders[2][0], reorders[4][0]])],
        'the sum catches fewer',
        reorders[2][0] < reorders[4][0],
      ),
    ],
    tables: [
      {
        title: `Of ${count} faults in bank on 4 cores, those caught by a signature, and by any alarm`,
        columns: ['Fault', ...Object.keys(CHECKERS)],
        rows: Object.keys(FAULTS).map((name, i) => [name, ...rows[i].map((counts) => counts.join(', '))]),
        note: 'Reports also carry a count of requests, which raises the other alarms.',
      },
    ],
  };
}

function cost(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const name = 'radix';
  const base = measured.run(name, { preset: ID });
  const rows = (bench.isQuick ? [100_000] : [400_000, 100_000, 25_000]).map((meanInterval) => {
    const faults = [{ site: 'message.drop', leg: 'request', core: 3, meanInterval }];
    const { outcome, cycles, events } = measured.run(name, { preset: ID, machine: { retries: 100 }, faults });
    const costs = events.flatMap(({ cost }) => (cost ? cost.cycles + cost.lostWork : []));
    return {
      meanInterval,
      outcome,
      slowdown: 100 * (cycles / base.cycles - 1),
      recoveries: costs.length,
      each: mean(costs),
    };
  });
  const atTen = (100 * Math.max(...rows.map(({ each }) => each || 0))) / 1e8;
  return {
    claims: [
      trendClaim(
        'Slowdown at 10 errors a second, from the cost of one recovery',
        'Figure 5',
        ['low', figures([atTen], '%')],
        'every run recovers, and it is under 1%',
        rows.every(({ outcome }) => outcome === 'recovered') && atTen < 1,
      ),
    ],
    tables: [
      {
        title: `Cost against error rate, for ${name}; without errors the schemes cost ${measured.overhead(name, { preset: ID }).text}%`,
        columns: ['Cycles between errors', 'Outcome', 'Recoveries', 'Cycles for each', 'Slowdown, %'],
        rows: rows.map((row) => [
          grouped(row.meanInterval),
          row.outcome,
          row.recoveries,
          Math.round(row.each) || 0,
          rounded(row.slowdown),
        ]),
      },
    ],
  };
}

export const invariantSignaturesStudy: Study = {
  id: ID,
  title: 'Invariant signatures',
  summary:
    'Two small signatures at each controller catch lost, reordered and mishandled requests, and recovering from them is cheap.',
  citation: 'D. J. Sorin, M. D. Hill and D. A. Wood, DSN 2003',
  parts: [
    { title: 'a clean run', find: clean },
    { title: 'what each checker catches', find: coverage },
    { title: 'cost against error rate', find: cost },
  ],
};
