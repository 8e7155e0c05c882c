import type { Machine } from '../../machine/machine.ts';
import { Driver } from '../driver.ts';
import { Measurements, type Setup } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  mean,
  rounded,
  ruledClaim,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';

const LETTERS = 'ABCD';
const under = (cores: number, settings: object = {}): Setup => ({
  preset: 'tc-ftmp',
  machine: { cores },
  schemes: [{ id: 'tc-ftmp', ...settings }],
});

/** The writes of the paper's Figure 4, with transaction A on core `first`. */
function example(bench: Bench, first: number): Machine {
  const { machine } = bench.start({ ...under(4, { period: 100 }), workload: 'sha' }).simulation;
  const driver = new Driver(machine.hierarchy, machine.statistics);
  ['AB', 'BA', 'CBD'].forEach((writers, block) => {
    for (const writer of writers)
      driver.store((first + LETTERS.indexOf(writer)) % 4, (0x8800_0000 + 32 * block) | 0, 1);
  });
  return machine;
}

function graph(bench: Bench): Findings {
  const sets = (example(bench, 0).state.arrays.get('tc-ftmp.suppliers') ?? []).map(
    (array) => `{${[...LETTERS].filter((_, core) => array.field(0, core, 1)).join(', ')}}`,
  );
  // Core 0's timer comes first, so it initiates.
  const gathered = [0, 1, 2, 3].map((first) => {
    const machine = example(bench, first);
    machine.runUntil(20_000);
    return machine.timeline.events[0].cores?.length ?? 0;
  });
  const published = '{B} {A, C} {} {B}';
  return {
    claims: [
      ruledClaim(
        {
          claim: 'The sets I of the four transactions of the example',
          published,
          measured: sets.join(' '),
          rule: 'they are equal',
          kind: 'exact',
          basis: 'simulated',
          where: 'Figure 4',
        },
        sets.join(' ') === published,
      ),
      exactClaim(
        {
          claim: 'Transactions that each of them gathers as initiator',
          basis: 'simulated',
          where: 'Section 3.6',
        },
        [...'4444'],
        gathered,
        '',
      ),
    ],
    tables: [],
  };
}

function cost(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const rows = ['sha', 'pipeline', 'bank'].flatMap((name) =>
    [1, 2, 4, 8, 16].map((cores) => {
      const [groups, onShare] = ['groups', 'commit-on-share'].map((sharing) =>
        measured.overhead(name, under(cores, { sharing })),
      );
      const { stats, cycles } = measured.run(name, under(cores, { sharing: 'groups' }));
      const commits = ['timer', 'overflow', 'output'].map((cause) => stats[`tc-ftmp.${cause}Commits`]);
      const size = stats['tc-ftmp.members'] / (commits[0] + commits[1] + commits[2]);
      return { name, cores, groups, onShare, commits, size, power: stats['cycles.issue'] / cycles };
    }),
  );
  const shared = rows.filter(({ name, cores }) => name === 'bank' && cores > 1);
  const loss = mean(shared.map(({ groups }) => 100 - 1e4 / (100 + groups.value)));
  const [grouping, committing] = [
    shared.map(({ groups }) => groups.value),
    shared.map(({ onShare }) => onShare.value),
  ];
  return {
    claims: [
      sizeClaim('Performance lost under heavy sharing, on 2 to 16 cores', 'Figure 5', [25], loss, '%'),
      trendClaim(
        'Overhead of groups, and of committing on every shared access',
        'Figure 6',
        ['groups are faster', figures([mean(grouping), mean(committing)], '%')],
        'groups are faster at every size',
        grouping.every((value, i) => value < committing[i]),
      ),
    ],
    tables: [
      {
        title: 'Cost against cores and sharing: none in sha, one-way in the pipeline, heavy in bank',
        columns: [
          'Workload',
          'Cores',
          'Groups, overhead %',
          'Commit on sharing, overhead %',
          'Mean group size',
          'Commits by timer',
          'By overflow',
          'Summed utilisation',
        ],
        rows: rows.map((row) => [
          row.name,
          row.cores,
          row.groups.text,
          row.onShare.text,
          isNaN(row.size) ? 'none' : rounded(row.size),
          row.commits[0],
          row.commits[1],
          rounded(row.power),
        ]),
        note: "The paper's workload is synthetic and its parameters are not given. Its metric, summed utilisation, counts spinning as work, so the claims use run time.",
      },
    ],
  };
}

export const tcFtmpStudy: Study = {
  id: 'tc-ftmp',
  title: 'tc_FTMP',
  summary:
    'Committing groups of transactions to a stable memory costs less than committing whenever data is shared.',
  citation: 'M. Banâtre and P. Joubert, INRIA Research Report 1178, 1990',
  parts: [
    { title: "the paper's example", find: graph },
    { title: 'cost against cores and sharing', find: cost },
  ],
};
