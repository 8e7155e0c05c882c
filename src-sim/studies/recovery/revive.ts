import { availabilityOf, outageOf } from '../../models/availability.ts';
import { grouped } from '../../text.ts';
import { Driver } from '../driver.ts';
import { columnMeans, Measurements, type Setup, texts } from '../measurements.ts';
import {
  type Bench,
  exactClaim,
  figures,
  type Findings,
  isRising,
  mean,
  rounded,
  sizeClaim,
  type Study,
  trendClaim,
} from '../study.ts';

/** The inputs are small, so times and caches shrink together by this much, as the paper's own do by ten. */
const SCALE = 16;
const INTERVAL = 10_000_000 / SCALE;
const workloadsOf = ({ isQuick }: Bench): string[] =>
  isQuick ? ['radix'] : ['fft', 'lu', 'radix', 'grid', 'graph'];

function under(settings: object = {}, l2 = 128): Setup {
  const times = {
    interval: INTERVAL,
    detectionBound: 8_000_000 / SCALE,
    interrupt: Math.round(5000 / SCALE),
    barrier: 10_000 / SCALE,
  };
  return {
    preset: 'revive',
    machine: { l1d: { size: (16 * 1024) / SCALE }, l2: { size: (l2 * 1024) / SCALE } },
    schemes: [{ id: 'revive', ...times, ...settings }],
    detector: { kind: 'none' },
  };
}

/** The extra accesses, lines and messages of each event of Table 1, driven alone through the machine. */
function eventCosts(bench: Bench, protection: string): number[] {
  const { machine } = bench.start({ ...under({ protection }), workload: 'fft' }).simulation;
  const driver = new Driver(machine.hierarchy, machine.statistics);
  const writeBack = (block: number): void => machine.hierarchy.nodes[0].controller.flush(block, 0);
  const cost = (event: () => void): number[] =>
    ['revive.accesses', 'revive.lines', 'revive.messages'].map(driver.measure(event));
  const [first, second] = [0x8800_0000 | 0, 0x8800_0040 | 0];
  const exclusiveRead = cost(() => driver.store(0, first, 1));
  driver.load(0, second);
  driver.store(0, second, 1);
  return [...cost(() => writeBack(first)), ...exclusiveRead, ...cost(() => writeBack(second))];
}

function exact(bench: Bench): Findings {
  const [parity, mirror] = ['parity', 'mirror'].map((protection) => eventCosts(bench, protection));
  const [share, mirrored] = ['parity', 'mirror'].map((protection) => {
    const { sites } = bench.start({ ...under({ protection }), workload: 'fft' }).simulation;
    const [data, redundant] = ['memory', 'revive.data-parity'].map(
      (site) => sites.filter(({ id }) => id === site)[0].bits,
    );
    return redundant / (data + redundant);
  });
  const total = (part: number, logMiB: number): number => 100 * (part + logMiB / 2048);
  const simulated = { basis: 'simulated' } as const;
  const computed = { basis: 'computed' } as const;
  return {
    claims: [
      exactClaim(
        {
          ...simulated,
          claim:
            'Extra accesses, lines and messages for a logged writeback, an exclusive read and an unlogged writeback',
          where: 'Table 1',
        },
        [...'312422834'],
        parity,
        '',
      ),
      exactClaim(
        {
          ...simulated,
          claim: "Parity's memory accesses and messages over mirroring's",
          where: 'Section 6.1',
        },
        ['3', '1'],
        [parity[0] / mirror[0], parity[2] / mirror[2]],
        ' times',
      ),
      exactClaim(
        {
          ...simulated,
          claim: 'Memory that parity and mirroring take, as one part in',
          where: 'Section 6.2',
        },
        ['8', '2'],
        [1 / share, 1 / mirrored],
        '',
      ),
      exactClaim(
        {
          ...computed,
          claim: "With the paper's logs on a 2 GB node: at 100 ms, at 1 s, and mirrored at 1 s",
          where: 'Section 6.2',
        },
        ['14', '25', '62'],
        [total(share, 25), total(share, 250), total(mirrored, 250)],
        '%',
      ),
      exactClaim(
        { ...computed, claim: "The worst outage, from the paper's phases", where: 'Section 3.3.2' },
        ['820'],
        [outageOf({ interval: 100, detection: 80, recovery: 50 + 100 + 490 })],
        ' ms',
      ),
      exactClaim(
        {
          ...computed,
          claim: 'Availability with a daily outage of 820, 400 and 250 ms',
          where: 'Sections 3.3.2 and 6.3',
        },
        ['99.999', '99.9995', '99.9997'],
        [820, 400, 250].map((outage) => 100 * availabilityOf(outage)),
        '%',
      ),
    ],
    tables: [],
  };
}

function overheads(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const names = workloadsOf(bench);
  const setups = {
    'A tenth of the interval': under({ interval: INTERVAL / 10, detectionBound: INTERVAL / 10 }),
    Cp10ms: under(),
    CpInf: under({ interval: 0 }),
    CpInfM: under({ interval: 0, protection: 'mirror' }),
  };
  const rows = names.map((name) => Object.values(setups).map((setup) => measured.overhead(name, setup)));
  const [often, usual, never, mirrored] = columnMeans(rows);
  const peaks = [setups['A tenth of the interval'], setups.Cp10ms].map(
    (setup) =>
      Math.max(...names.flatMap((name) => measured.run(name, setup).coreStats['revive.peakEntries'])) * 72,
  );
  return {
    claims: [
      sizeClaim('Mean overhead of Cp10ms', 'Section 6.1', [6.3], usual, '%'),
      trendClaim(
        'Overhead at a tenth of the interval, at the interval, and without checkpoints',
        'Section 6.1',
        ['falling', figures([often, usual, never], '%')],
        'the first is the largest, and the last is no larger than the second',
        often > usual && never <= usual,
      ),
      trendClaim(
        'Overhead without checkpoints, with parity and with mirroring',
        'Section 6.1',
        ['2.7, 1%', figures([never, mirrored], '%')],
        'mirroring costs less',
        mirrored < never,
      ),
      trendClaim(
        'The largest log, at a tenth of the interval and at the interval',
        'Section 6.2',
        [
          'growing; 2.5 MB unscaled',
          figures(
            peaks.map((bytes) => (SCALE * bytes) / 1e6),
            ' MB, scaled up',
          ),
        ],
        'it grows with the interval',
        isRising(peaks),
      ),
    ],
    tables: [
      {
        title: `Overhead, %, with times and caches scaled down ${SCALE} times`,
        columns: ['Workload', ...Object.keys(setups), 'L2 misses in 1,000 instructions'],
        rows: rows.map((row, i) => {
          const { stats, instructions } = measured.run(names[i], setups.Cp10ms);
          return [names[i], ...texts(row), rounded((1000 * stats['l2.misses']) / instructions)];
        }),
        note: "Parity costs in proportion to writebacks, and the paper's programs have 0.06 to 9.3 misses in 1,000 instructions. A store to a line just read from another cache also finds it busy with its parity update, and under SC the core waits.",
      },
    ],
  };
}

function recovery(bench: Bench): Findings {
  const measured = new Measurements(bench);
  const short = { interval: INTERVAL / 10, detectionBound: INTERVAL / 10 };
  const flushes = [128, 2048].map((l2) => {
    const { stats } = measured.run('radix', under({}, l2));
    return stats['revive.flushCycles'] / stats['revive.checkpoints'];
  });
  const rows = workloadsOf(bench).flatMap((name) =>
    [short, {}].map((settings) => {
      const cycle = Math.floor(0.8 * measured.run(name, under(settings)).whole.cycles);
      const faults = [{ site: 'node.dead', core: 5, cycle }];
      const { outcome, stats, events } = measured.run(name, {
        ...under(settings),
        measure: 'whole',
        detector: { kind: 'assumed' },
        faults,
      });
      const lostWork = events.find(({ cost }) => cost)?.cost?.lostWork ?? 0;
      const [log, undo, rebuild, pages] = [
        'logRebuildCycles',
        'undoCycles',
        'rebuildCycles',
        'rebuiltPages',
      ].map((key) => stats[`revive.${key}`]);
      return {
        name,
        interval: settings === short ? short.interval : INTERVAL,
        outcome,
        lostWork,
        log,
        undo,
        rebuild,
        pages,
      };
    }),
  );
  const stopped = [0, 1].map((kind) =>
    mean(rows.filter((_, i) => i % 2 === kind).map(({ log, undo }) => (SCALE * (log + undo)) / 1e6)),
  );
  const finished = rows.filter(({ rebuild }) => rebuild > 0);
  const seconds = (mean(finished.map(({ rebuild, pages }) => rebuild / pages)) * 2 ** 19) / 1e9;
  return {
    claims: [
      trendClaim(
        'Flush time with the 128 KB and the 2 MB cache',
        'Section 3.3.1',
        [
          '100, 1000 µs',
          figures(
            flushes.map((cycles) => (SCALE * cycles) / 1000),
            ' µs, scaled up',
          ),
        ],
        'it grows at least twice',
        flushes[1] >= 2 * flushes[0],
      ),
      trendClaim(
        'Phases 2 and 3 after losing a node, at a tenth of the interval and at the interval',
        'Section 6.3',
        ['growing with the log; 17 ms', figures(stopped, ' ms, scaled up')],
        'every run recovers, and the longer interval takes longer',
        rows.every(({ outcome }) => outcome === 'recovered') && isRising(stopped),
      ),
      sizeClaim('Rebuilding 2 GB, at our rate for each page', 'Section 3.3.2', [20], seconds, ' s'),
    ],
    tables: [
      {
        title: 'Losing a node, with an assumed detector; in cycles, after 50 million of diagnosis',
        columns: [
          'Workload',
          'Interval',
          'Outcome',
          'Lost work',
          'Rebuilding the log',
          'Undoing',
          'Background rebuilding',
          'Pages',
          'Availability with a daily error, %',
        ],
        rows: rows.map((row) => [
          row.name,
          grouped(row.interval),
          row.outcome,
          row.lostWork,
          row.log,
          row.undo,
          row.rebuild || 'unfinished at exit',
          row.pages,
          rounded(100 * availabilityOf(50 + (SCALE * (row.lostWork + row.log + row.undo)) / 1e6), 8),
        ]),
        note: "Availability is for times scaled back up. These small inputs are mostly rewritten within the shorter interval, so the logs hardly grow with it. Nor do they fill the larger cache with dirty lines, so its flush takes no longer. Our rebuilding costs only its memory accesses and messages, where the paper's is software, so it is far faster.",
      },
    ],
  };
}

export const reviveStudy: Study = {
  id: 'revive',
  title: 'ReVive',
  summary:
    'Logs and parity in ordinary memory recover from the loss of a whole node, for a few percent of run time.',
  citation: 'M. Prvulovic, Z. Zhang and J. Torrellas, ISCA 2002',
  parts: [
    { title: 'event costs, space and availability', find: exact },
    { title: 'overhead', find: overheads },
    { title: 'flushes and recovery', find: recovery },
  ],
};
