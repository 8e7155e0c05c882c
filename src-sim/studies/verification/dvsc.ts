import type { RunResult } from '../../experiments/result.ts';
import { crc16 } from '../../schemes/dvsc/epochs.ts';
import { Measurements, type Setup } from '../measurements.ts';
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
import { coverageOf } from './trials.ts';

const workloadsOf = ({ isQuick }: Bench): string[] =>
  isQuick ? ['bank', 'radix'] : ['fft', 'radix', 'bank', 'kv'];
const SAFETYNET = { id: 'safetynet', interval: 80_000 };
const MACHINES = {
  directory: {},
  snooping: { coherence: { kind: 'snooping' }, network: { topology: 'tree', data: 'torus' } },
};

const under = (machine: Setup['machine'], schemes: unknown[]): Setup => ({
  preset: 'dvsc',
  measure: 'whole',
  machine,
  schemes,
});
/** In bytes a cycle. */
const busiest = ({ links, cycles }: RunResult): number =>
  Math.max(...links.map(({ bytes }) => bytes)) / cycles;

function sizes(bench: Bench): Findings {
  const { sites, machine } = bench.start({ ...under({}, ['dvsc']), workload: 'sha' }).simulation;
  const widthOf = (...names: string[]): number =>
    sites.reduce((sum, { id, width }) => sum + (names.includes(id) ? width : 0), 0);
  const [cet, met] = [widthOf('dvsc.l2.epoch', 'dvsc.l2.start', 'dvsc.l2.hash'), widthOf('dvsc.met')];
  const [l1i, l1d, l2] = machine.hierarchy.nodes[0].all.map(({ slots }) => slots);
  const pattern = new Uint8Array(3);
  let aliases = 0;
  for (let bits = 0; bits < 2 ** 24; bits++) {
    for (let byte = 0; byte < 3; byte++) pattern[byte] = bits >> (8 * byte);
    if (crc16(pattern) === 0) aliases++;
  }
  const simulated = { basis: 'simulated', where: 'Sections 4.3 and 5.5' } as const;
  return {
    claims: [
      exactClaim(
        { ...simulated, claim: 'Bits in a CET entry, and KB for a 1 MB cache' },
        ['34', '68'],
        [cet, (cet * l2) / 8192],
        '',
      ),
      exactClaim(
        { ...simulated, claim: "Bits in a MET entry, and KB at one for each line of a node's caches" },
        ['48', '102'],
        [met, (met * (l1i + l1d + l2)) / 8192],
        '',
      ),
      exactClaim(
        {
          claim: 'Bits of open state for 8 nodes: a mask and a number',
          basis: 'computed',
          where: 'Section 4.3',
        },
        ['11'],
        [8 + Math.log2(8)],
        '',
      ),
      exactClaim(
        {
          claim: 'Of all changes to three bytes, the share that the hash misses, as a power of two',
          basis: 'computed',
          where: 'Section 4.3',
        },
        ['-16'],
        [Math.log2(aliases / 2 ** 24)],
        '',
      ),
    ],
    tables: [
      {
        title: 'Storage for each node',
        columns: ['Table', 'KB'],
        rows: [
          ['The MET as the paper counts it', rounded((met * (l1i + l1d + l2)) / 8192)],
          [
            'The MET with an entry for each block of memory',
            (met * machine.config.memory.size) / machine.config.l2.line / machine.config.cores / 8192,
          ],
        ],
        note: 'A result counts the larger. Ours also keeps the open state beside the times, and one bit in each line that says it is open.',
      },
    ],
  };
}

function coverage(bench: Bench): Findings {
  const { claim, table } = coverageOf(bench, 'dvsc', 'Section 5.2');
  const runs = [{ timestampBits: 12 }, { timestampBits: 18 }, { window: 64 }].flatMap((settings) =>
    workloadsOf(bench).map((name) =>
      bench.run({
        ...under({}, [{ id: 'dvsc', ...settings }]),
        workload: { name, size: bench.isQuick ? 'test' : 'small' },
      }),
    ),
  );
  const alarms = runs.filter((run) => run.alarms > 0).length;
  const [narrow, wide] = [0, 1].map((i) =>
    mean(
      runs
        .slice(i * workloadsOf(bench).length, (i + 1) * workloadsOf(bench).length)
        .map(({ stats }) => stats['traffic.messages']),
    ),
  );
  return {
    claims: [
      claim,
      trendClaim(
        'Runs with a false alarm, with 12 and 18 bits of time, or a window of 64',
        'Figure 3',
        ['none', `${alarms} of ${runs.length}`],
        'none',
        alarms === 0,
      ),
      trendClaim(
        'More messages with 12 bits of time than with 18',
        'Section 5.4',
        ['negligible', figures([100 * (narrow / wide - 1)], '%')],
        'within 3%',
        Math.abs(narrow / wide - 1) < 0.03,
      ),
    ],
    tables: [table],
  };
}

function load(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const [directory, snooping] = Object.entries(MACHINES).map(([kind, machine]) =>
    workloadsOf(bench).map((name) => {
      const [bare, checked] = [[], ['dvsc', SAFETYNET]].map((schemes) =>
        measured.run(name, under(machine, schemes)),
      );
      const unlimited = {
        ...machine,
        network: { ...('network' in machine ? machine.network : {}), width: 512, dataWidth: 512, period: 1 },
      };
      const [free, direct] = [[], [{ id: 'clouseau', shadow: 4096 * 64 }]].map((schemes) =>
        measured.run(name, under(unlimited, schemes)),
      );
      const more = (of: (run: RunResult) => number): number => 100 * (of(checked) / of(bare) - 1);
      return {
        kind,
        name,
        time: measured.overhead(name, under(machine, ['dvsc', SAFETYNET]), under(machine, [SAFETYNET])),
        link: more(busiest),
        bytes: more(({ stats }) => stats['traffic.bytes']),
        messages: more(({ stats }) => stats['traffic.messages']),
        direct: busiest(direct) / busiest(free),
      };
    }),
  );
  const all = [...directory, ...snooping];
  const time = mean(all.map((row) => row.time.value));
  const [indirect, direct] = [mean(all.map((row) => 1 + row.link / 100)), mean(all.map((row) => row.direct))];
  return {
    claims: [
      trendClaim(
        'Run time over SafetyNet alone',
        'Figure 4',
        ['close', figures([time], '%')],
        'the mean is under 10%',
        time < 10,
      ),
      sizeClaim(
        'More load on the busiest link, with a directory',
        'Figure 5',
        [8, 25],
        mean(directory.map((row) => row.link)),
        '%',
      ),
      sizeClaim('The same when snooping', 'Figure 5', [0, 15], mean(snooping.map((row) => row.link)), '%'),
      sizeClaim(
        "Clouseau's load on the busiest link, over the unprotected machine's",
        'Figure 5',
        [8, 53],
        direct,
        ' times',
      ),
      trendClaim(
        'That load under DVSC and under Clouseau',
        'Figure 5',
        ['far lower under DVSC', figures([indirect, direct], ' times')],
        'under half',
        indirect < direct / 2,
      ),
      sizeClaim(
        'More bytes when snooping',
        'Figure 6',
        [26, 30],
        mean(snooping.map((row) => row.bytes)),
        '%',
      ),
      sizeClaim(
        'More messages with a directory',
        'Section 5.4',
        [44, 66],
        mean(directory.map((row) => row.messages)),
        '%',
      ),
      sizeClaim(
        'More messages when snooping',
        'Section 5.4',
        [33, 38],
        mean(snooping.map((row) => row.messages)),
        '%',
      ),
    ],
    tables: [
      {
        title: 'DVSC with SafetyNet against the unprotected machine, over whole runs',
        columns: [
          'Coherence',
          'Workload',
          'Time over SafetyNet, %',
          'Busiest link, % more',
          'Bytes, % more',
          'Messages, % more',
          "Clouseau's busiest link, times",
        ],
        rows: all.map((row) => [
          row.kind,
          row.name,
          row.time.text,
          ...[row.link, row.bytes, row.messages, row.direct].map((value) => rounded(value)),
        ]),
        note: 'Clouseau runs with unlimited links, as in the paper. It sends about a byte for each instruction whatever the miss rate, so its ratio is small where the program itself misses often, as short and lock-heavy runs do. A broadcast counts as one message here, so reports weigh more when snooping. An epoch that outlives the scrub FIFO or a checkpoint takes two messages.',
      },
    ],
  };
}

export const dvscStudy: Study = {
  id: 'dvsc',
  title: 'DVSC',
  summary:
    'Checking epochs in place of accesses verifies the memory system with little more traffic than coherence itself.',
  citation: 'A. Meixner and D. J. Sorin, ISCA 2005',
  parts: [
    { title: 'sizes', find: sizes },
    { title: 'coverage and false alarms', find: coverage },
    { title: 'load on the links', find: load },
  ],
};
