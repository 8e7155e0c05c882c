import { columnMeans, type Setup, texts } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  isFalling,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';
import { costTable, measurementsOf, workloadsOf } from './costs.ts';

const CHECKPOINTS = [0, 1, 2, 4, 32];
const hartsOf = ({ isQuick }: Bench): number => (isQuick ? 4 : 16);
const under = (bench: Bench, settings: object): Setup => ({
  preset: 'redac',
  machine: { cores: hartsOf(bench) },
  schemes: [{ id: 'redac', ...settings }],
});

function checkpoints(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = workloadsOf(bench);
  const base = under(bench, { redundancy: 'off' });
  const setups = [...CHECKPOINTS.map((checkpoints) => ({ checkpoints })), { input: 'lockstep' }];
  const rows = names.map((name) =>
    setups.map((settings) => measured.overhead(name, under(bench, settings), base)),
  );
  const [rob, one, two, four, unbounded, lockstep] = columnMeans(rows);
  const { experiment } = bench.start({ preset: 'redac', machine: { cores: 1 }, workload: 'fft' });
  const slip = (1000 * Number(experiment.schemes[0].slip)) / experiment.machine.frequency;
  const gap = (100 * (four - unbounded)) / (100 + unbounded);
  return {
    claims: [
      exactClaim(
        { claim: 'The slip of lockstep', basis: 'computed', where: 'Section 4.1' },
        ['140'],
        [slip],
        ' ns',
      ),
      trendClaim(
        'Overhead with 1, 2 and 4 checkpoints',
        'Section 4.2',
        ['falling', figures([one, two, four], '%')],
        'each is below the last',
        isFalling([one, two, four]),
      ),
      sizeClaim('Overhead with 4 checkpoints', 'Section 4.1', [10, 17], four, '%'),
      trendClaim(
        'Time with 4 checkpoints over that with 32',
        'Section 4.2',
        ['within 5%', figures([gap], '%')],
        'under 10%',
        gap < 10,
      ),
      trendClaim(
        'Overhead with the reorder buffer alone',
        'Section 4.2',
        ['over 100%', figures([rob], '%')],
        'over 100%',
        rob > 100,
      ),
      trendClaim(
        'Overhead of REDAC and of lockstep',
        'Section 4.1',
        ['close', figures([four, lockstep], '%')],
        'their times are within 15%',
        Math.abs((100 + four) / (100 + lockstep) - 1) < 0.15,
      ),
    ],
    tables: [
      {
        title: `Overhead against checkpoints with ${hartsOf(bench)} pairs, in percent`,
        columns: ['Workload', ...CHECKPOINTS.map(String), 'Lockstep, 4'],
        rows: names.map((name, i) => [name, ...texts(rows[i])]),
        note: 'The baseline has the same buffering and no mutes, as in the paper. Each atomic or fence takes up to three checkpoints, and these kernels have one every few hundred instructions, so they wait for the mute more than the paper’s programs.',
      },
      costTable(bench, measured, hartsOf(bench), 'redac', [['redac', 2]]),
    ],
  };
}

function options(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = bench.isQuick ? ['bank'] : ['bank', 'pipeline'];
  const setups = [{}, { hints: 'off' }, { orderSpeculation: 'off' }, { splitAtSync: 'off' }].map((settings) =>
    under(bench, settings),
  );
  const rows = names.map((name) =>
    setups.map((setup) => measured.overhead(name, setup, under(bench, { redundancy: 'off' }))),
  );
  const [usual, unhinted, serial, unsplit] = columnMeans(rows);
  const statOf = (setup: Setup, name: string): number =>
    mean(names.map((workload) => measured.run(workload, setup).stats[`redac.${name}`]));
  const ratio = statOf(setups[1], 'mismatches') / statOf(setups[0], 'mismatches');
  const cost =
    statOf(setups[0], 'undone') / (statOf(setups[0], 'mismatches') + statOf(setups[0], 'violations'));
  const above = (
    claim: string,
    where: string,
    published: string,
    value: number,
  ): ReturnType<typeof trendClaim> =>
    trendClaim(
      claim,
      where,
      [published, figures([usual, value], '%')],
      'the second is higher',
      value > usual,
    );
  return {
    claims: [
      above('Overhead with hints and without', 'Section 4.4', '10 and 30%', unhinted),
      sizeClaim('Incoherence without hints, over that with them', 'Table 3', [4.8, 10.5], ratio, ' times'),
      above('Overhead with ordering speculation and without', 'Section 2.2', '10 and up to 40%', serial),
      above(
        'Overhead with intervals split at synchronization and without',
        'Section 1',
        'stalls more than double',
        unsplit,
      ),
      sizeClaim('Cycles that a rollback undoes', 'Section 4.4', [800], cost, ''),
    ],
    tables: [
      {
        title: 'Overhead on lock-heavy programs, in percent',
        columns: ['Workload', 'REDAC', 'No hints', 'No ordering speculation', 'No splitting'],
        rows: names.map((name, i) => [name, ...texts(rows[i])]),
        note: `With hints there are ${rounded(statOf(setups[0], 'mismatches'))} mismatches in a run. Without them each advances only one load, so a stale line late in an interval counts many times.`,
      },
    ],
  };
}

export const redacStudy: Study = {
  id: 'redac',
  title: 'REDAC',
  summary:
    'A few checkpoints and invalidation hints let a pair compare over the ordinary network, at about the cost of lockstep.',
  citation:
    'B. T. Gold, B. Falsafi, J. C. Hoe and K. Mai, "REDAC: Distributed, Asynchronous Redundancy in Shared Memory Servers"',
  parts: [
    { title: 'checkpoints', find: checkpoints },
    { title: 'hints and ordering', find: options },
  ],
};
