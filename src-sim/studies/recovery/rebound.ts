import { DAY } from '../../models/availability.ts';
import type { RunResult } from '../../experiments/result.ts';
import { columnMeans, Measurements, type Setup, texts } from '../measurements.ts';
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
  unmodelledClaim,
} from '../study.ts';

/** The inputs are small, so the interval and the caches shrink together by this much. */
const SCALE = 64;
const INTERVAL = 4_000_000 / SCALE;
const workloadsOf = ({ isQuick }: Bench): string[] =>
  isQuick ? ['pipeline'] : ['lu', 'radix', 'grid', 'pipeline'];
const coresOf = ({ isQuick }: Bench): number[] => (isQuick ? [16] : [16, 32, 64]);

const under = (cores: number, settings: object = {}): Setup => ({
  preset: 'rebound',
  machine: { cores, l1d: { size: '1 KiB' }, l2: { size: (256 * 1024) / SCALE } },
  schemes: [{ id: 'rebound', interval: INTERVAL, detectionBound: INTERVAL / 10, ...settings }],
  detector: { kind: 'none' },
});

const CONFIGURATIONS = {
  Global: { scope: 'global', delayedWriteback: 'off' },
  Global_DWB: { scope: 'global' },
  Rebound_NoDWB: { delayedWriteback: 'off' },
  Rebound: {},
};

/** In percent of the cores. */
const setSize = ({ stats, coreStats }: RunResult): number =>
  (100 * stats['rebound.members']) / stats['rebound.checkpoints'] / coreStats.instructions.length;

function overheads(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const names = workloadsOf(bench);
  const all = coresOf(bench).map((cores) =>
    names.map((name) =>
      Object.values(CONFIGURATIONS).map((settings) => measured.overhead(name, under(cores, settings))),
    ),
  );
  const cores = Math.max(...coresOf(bench));
  const means = columnMeans(all[all.length - 1]);
  const runs = names.map((name) => measured.run(name, under(cores)));
  const extra = mean(
    runs.map(
      ({ stats }) =>
        (100 * (stats['rebound.queries'] + stats['rebound.noWriter'])) / stats['traffic.messages'],
    ),
  );
  const parts = Object.entries(CONFIGURATIONS).map(([label, settings], column) => {
    const stalls = ['writebackDelay', 'imbalanceDelay', 'syncDelay'].map((key) =>
      mean(
        names.map(
          (name) =>
            (100 * measured.run(name, under(cores, settings)).stats[`rebound.${key}`]) /
            cores /
            measured.run(name, { ...under(cores, settings), schemes: [] }).cycles,
        ),
      ),
    );
    return [
      label,
      ...[...stalls, means[column] - stalls[0] - stalls[1] - stalls[2]].map((value) => rounded(value)),
    ];
  });
  return {
    claims: [
      trendClaim(
        `Overhead of Global, Global_DWB, Rebound_NoDWB and Rebound on ${cores} cores`,
        'Figure 10',
        ['15, 8, 7, 2%', figures(means, '%')],
        'Global is the largest and Rebound the smallest',
        means[0] === Math.max(...means) && means[3] === Math.min(...means),
      ),
      sizeClaim('Cores in a checkpoint', 'Section 6.1', [40, 60], mean(runs.map(setSize)), '%'),
      sizeClaim('Extra messages for tracking', 'Section 6.6', [4.2], extra, '%'),
    ],
    tables: [
      {
        title: `Overhead, %, with the interval and caches scaled down ${SCALE} times`,
        columns: ['Cores', 'Workload', ...Object.keys(CONFIGURATIONS), 'Cores in a checkpoint, %'],
        rows: coresOf(bench).flatMap((count, i) =>
          names.map((name, k) => [
            count,
            name,
            ...texts(all[i][k]),
            rounded(setSize(measured.run(name, under(count)))),
          ]),
        ),
        note: 'Logging, and the writeback of every dirty line that changes hands, cost the same in each configuration. On 64 cores they saturate the two memory channels, and the configurations differ by less than their intervals. Workloads with barriers join all their cores into each checkpoint. Caches this small have often lost a line by the time that another core wants it, and then asking its last writer takes a message of its own.',
      },
      {
        title: `Where the overhead comes from on ${cores} cores, %`,
        columns: ['Configuration', 'WBDelay', 'WBImbalanceDelay', 'SyncDelay', 'IPCDelay'],
        rows: parts,
        note: 'IPCDelay is the rest. Messages cost what they do unscaled, so SyncDelay weighs more here than in the paper, and most for local checkpoints, which ask from core to core.',
      },
    ],
  };
}

function options(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const [cores] = coresOf(bench);
  const stopped = under(cores, CONFIGURATIONS.Rebound_NoDWB);
  const setups = [stopped, under(cores, { delayedWriteback: 'off', barrierCheckpoint: 'on' })];
  const stalls = setups.map((setup) => measured.overhead('lu', setup).value);
  const [narrow, usual] = [64, 1024].map((wsigBits) =>
    setSize(measured.run('pipeline', under(cores, { wsigBits }))),
  );
  return {
    claims: [
      trendClaim(
        'Overhead of lu without delayed writebacks, without and with the barrier option',
        'Figure 11',
        ['lower with it', figures(stalls, '%')],
        'lower with it',
        isFalling(stalls),
      ),
      trendClaim(
        'Cores in a checkpoint of the pipeline, with signatures of 64 and 1,024 bits',
        'Section 6.6',
        ['false positives add 2%', figures([narrow, usual], '%')],
        'the narrow signature gives no smaller sets',
        narrow >= usual,
      ),
    ],
    tables: [
      {
        title: `The barrier option, for lu on ${cores} cores`,
        columns: ['Barrier option', 'Overhead, %', 'Checkpoints joined'],
        rows: setups.map((setup, i) => [
          i ? 'on' : 'off',
          rounded(stalls[i]),
          measured.run('lu', setup).stats['rebound.members'],
        ]),
        note: 'The option hides writebacks only behind time that cores would spend waiting at a barrier, and it can bring a checkpoint forward by half an interval.',
      },
    ],
  };
}

function recovery(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const cores = Math.max(...coresOf(bench));
  const labels = ['Rebound_NoDWB', 'Rebound', 'Global'] as const;
  const { cycles } = measured.run('pipeline', { ...under(cores), schemes: [] });
  const rows = labels.map((label) => {
    const faults = [3, 7, 11, 13].map((core, i) => ({
      site: 'core.register',
      index: 10,
      core,
      cycle: Math.round((cycles * (i + 3)) / 8),
    }));
    const { events, outcome } = measured.run('pipeline', {
      ...under(cores, CONFIGURATIONS[label]),
      detector: { kind: 'assumed' },
      faults,
    });
    const rollbacks = events.filter(({ cost }) => cost);
    return {
      label,
      outcome,
      cycles: mean(rollbacks.map(({ cost }) => cost?.cycles ?? 0)),
      cores: mean(rollbacks.map((event) => event.cores?.length ?? 0)),
    };
  });
  const latencies = rows.map(({ cycles }) => cycles);
  return {
    claims: [
      exactClaim(
        {
          claim: 'The recovery time that 99.999% availability allows with a daily fault',
          basis: 'computed',
          where: 'Section 5',
        },
        ['0.86'],
        [(DAY * (1 - 0.99999)) / 1000],
        ' s',
      ),
      trendClaim(
        `Recovery latency of ${labels.join(', ')}`,
        'Figure 13',
        ['rising', figures(latencies, ' cycles')],
        'every run recovers, and each is above the last',
        rows.every(({ outcome }) => outcome === 'recovered') && isRising(latencies),
      ),
      unmodelledClaim(
        'The mean interval when one core outputs often',
        'Section 6.4',
        'Global 2.5 million cycles, Rebound over 4',
        'no built-in workload outputs while it computes',
      ),
      unmodelledClaim(
        'Energy added by Rebound and by Global',
        'Section 6.3',
        '2, 19%',
        'energy is not simulated',
      ),
    ],
    tables: [
      {
        title: `Rollbacks of the pipeline on ${cores} cores, with an assumed detector`,
        columns: ['Configuration', 'Outcome', 'Mean latency, cycles', 'Mean cores'],
        rows: rows.map((row) => [row.label, row.outcome, Math.round(row.cycles), rounded(row.cores)]),
        note: 'On 64 cores nearly all depend on each other, so a local rollback undoes as much as a global one. With delayed writeback a checkpoint is safe later, which leaves more to undo.',
      },
    ],
  };
}

export const reboundStudy: Study = {
  id: 'rebound',
  title: 'Rebound',
  summary:
    'Checkpointing only the cores that have interacted, with their writebacks in the background, costs less than stopping all of them.',
  citation: 'R. Agarwal, P. Garg and J. Torrellas, ISCA 2011',
  parts: [
    { title: 'local against global', find: overheads },
    { title: 'barriers and signatures', find: options },
    { title: 'recovery', find: recovery },
  ],
};
