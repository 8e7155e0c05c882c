import type { RunResult } from '../../experiments/result.ts';
import { total } from '../../experiments/simulation.ts';
import { columnMeans, type Setup, texts } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';
import { costTable, measurementsOf, programInstructions, workloadsOf } from './costs.ts';

const ID = 'parallel-tlr';
const HARTS = 8;
const ORDERS = ['strict', 'selective', 'blind'];
const under = (settings: object, cores = HARTS): Setup => ({
  preset: ID,
  machine: { cores },
  schemes: [{ id: ID, ...settings }],
});
const IDEAL = under({ ideal: 'on' });

function storage(bench: Bench): Findings {
  const { sites, experiment } = bench.start({
    ...under({}),
    machine: { cores: 1, l1d: { size: '32 KiB' } },
    workload: 'fft',
  }).simulation;
  const entriesOf = (name: string): number =>
    total(sites.filter(({ id }) => id === `${ID}.${name}`).map(({ entries }) => entries));
  const { sections } = experiment.schemes[0] as unknown as { sections: number };
  // The paper's machine has 64 registers of 8 bytes, and it gives a checksum 16 bytes and the branch queue 128.
  const parts = [
    16 * entriesOf('pcb.data'),
    64 * 8 * (sections + 1),
    entriesOf('l1d.pointer'),
    entriesOf('filter'),
    16 * sections,
    128,
  ];
  return {
    claims: [
      exactClaim(
        {
          claim: "Bytes for each core, with our entries at the paper's widths",
          basis: 'computed',
          where: 'Table 2',
        },
        ['11265'],
        [total(parts)],
        '',
      ),
    ],
    tables: [],
  };
}

function orders(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = workloadsOf(bench);
  const rows = names.map((name) => ORDERS.map((order) => measured.overhead(name, under({ order }), IDEAL)));
  const means = columnMeans(rows);
  const replays = ORDERS.map((order) =>
    total(
      names
        .map((name) => measured.run(name, under({ order })).stats)
        .map((stats) => stats[`${ID}.replays`] + stats[`${ID}.rollbacks`]),
    ),
  );
  const loss = mean(
    names.map(
      (name) =>
        100 *
        (1 - measured.run(name, under({ ideal: 'on' }, 2 * HARTS)).cycles / measured.run(name, IDEAL).cycles),
    ),
  );
  const busy = ({ coreStats, cycles }: RunResult, first: number): number =>
    HARTS * cycles -
    total(['cycles.scheme', 'cycles.idle'].flatMap((name) => coreStats[name].slice(first, first + HARTS)));
  const advantage = mean(
    names
      .map((name) => measured.run(name, under({})))
      .map((run) => 100 * (busy(run, 0) / busy(run, HARTS) - 1)),
  );
  return {
    claims: [
      exactClaim(
        { claim: 'Rollbacks under strict order, without faults', basis: 'simulated', where: 'Section 5' },
        ['0'],
        [replays[0]],
        '',
      ),
      trendClaim(
        'Cost beyond ideal redundancy: strict, selective, blind',
        'Section 5',
        ['under 3% each', figures(means, '%')],
        'each is under 6%',
        means.every((value) => value < 6),
      ),
      trendClaim(
        'Rollbacks of verification under selective and blind order',
        'Figure 10',
        ['52% fewer', figures(replays.slice(1))],
        'selective has fewer',
        replays[1] < replays[2],
      ),
      sizeClaim(
        'Performance that ideal redundancy loses against 16 threads',
        'Figure 9',
        [27, 49],
        loss,
        '%',
      ),
      sizeClaim(
        'Advantage of verification in cycles at work, under strict order',
        'Figure 11',
        [9.7],
        advantage,
        '%',
      ),
    ],
    tables: [
      {
        title: 'Cost beyond ideal redundancy, in percent',
        columns: ['Workload', ...ORDERS],
        rows: names.map((name, i) => [name, ...texts(rows[i])]),
        note: 'The paper leaves out input and output. Here a thread that sleeps or wakes another reaches a device, and all cores then wait until verification has caught up. Both wavefronts also share the buses, and verification waits less for memory than in the paper because these kernels’ misses are mostly cold.',
      },
      costTable(bench, measured, HARTS, ID, [[ID, 2]]),
    ],
  };
}

function buffers(bench: Bench): Findings {
  const measured = measurementsOf(bench);
  const names = workloadsOf(bench);
  const sum = (setup: Setup, ...stats: string[]): number =>
    total(names.flatMap((name) => stats.map((stat) => measured.run(name, setup).stats[stat])));
  const usual = under({});
  const more = (stats: string[], other: Setup): number =>
    100 * (sum(usual, ...stats) / sum(other, ...stats) - 1);
  const accesses = ['filtered', 'pointed', 'searched'].map((name) => sum(usual, `${ID}.${name}`));
  const shares = accesses.map((count) => (100 * count) / total(accesses));
  const length =
    total(names.map((name) => programInstructions(measured.run(name, usual), HARTS))) /
    HARTS /
    sum(usual, `${ID}.epochs`);
  const full = (100 * sum(usual, `${ID}.fullSections`)) / sum(usual, `${ID}.epochs`);
  return {
    claims: [
      trendClaim(
        'Buffer accesses that are filtered, pointed to and searched',
        'Figure 7',
        ['53.7, 45.4, under 1%', figures(shares, '%')],
        'under 2% are searched',
        shares[2] < 2,
      ),
      sizeClaim(
        'Writebacks that delaying them saves',
        'Figure 8',
        [37],
        -more([`${ID}.writebacks`], under({ delayedWriteback: 'off' })),
        '%',
      ),
      sizeClaim(
        'Subepochs that eviction bits save',
        'Figure 12',
        [61],
        -more([`${ID}.subepochs`], under({ evictionBit: 'off' })),
        '%',
      ),
      sizeClaim(
        'More traffic on chip than 8 unprotected threads',
        'Section 5',
        [96],
        more(['traffic.bytes'], IDEAL),
        '%',
      ),
      sizeClaim("A thread's instructions in an epoch", 'Section 5', [866], length, ''),
    ],
    tables: [
      {
        title: 'Epochs',
        columns: ['Instructions for each thread', 'Ended by a full section, %'],
        rows: [[rounded(length), rounded(full)]],
        note: 'The rest end with the eighth subepoch, at a device, or at the limit. Contended locks and barriers use up subepochs quickly. Eviction bits save nothing while a kernel’s data fits in the L1 for a whole subepoch.',
      },
    ],
  };
}

export const parallelTlrStudy: Study = {
  id: ID,
  title: 'Parallel TLR',
  summary:
    'Subepochs let a second wavefront repeat a parallel run far behind the first, with buffers that seldom need a search.',
  citation: 'M. W. Rashid and M. C. Huang, HPCA 2008',
  parts: [
    { title: 'storage', find: storage },
    { title: 'ordering policies', find: orders },
    { title: 'the post-commit buffer', find: buffers },
  ],
};
