import { SignedImage } from '../../schemes/argus/signed-image.ts';
import { columnMeans, Measurements, type Setup, texts } from '../measurements.ts';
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
  unmodelledClaim,
} from '../study.ts';
import { injection } from './injection.ts';

const WORKLOADS = ['sha', 'radix', 'kv', 'graph', 'multiply', 'fft'];

/** Jitter could stretch a miss past the preset's watchdog, so it has its default limit here. */
const under = (ways: number, spareBits = 'on'): Setup => ({
  preset: 'argus',
  machine: { l1i: { ways }, l1d: { ways } },
  schemes: [{ id: 'argus', spareBits }],
});

function storage(bench: Bench): Findings {
  const { simulation } = bench.start({ preset: 'argus', workload: { name: 'sha', size: 'test' } });
  const [signatures, registers] = ['argus.shs', 'core.register'].flatMap((site) =>
    simulation.sites.filter(({ id }) => id === site),
  );
  const alarms = WORKLOADS.map(
    (name) => bench.run({ preset: 'argus', workload: { name, size: 'test' } }).alarms,
  );
  return {
    claims: [
      exactClaim(
        { claim: "The integer registers' history signatures", basis: 'simulated', where: 'Section 3.2.2' },
        ['160'],
        [registers.entries * signatures.width],
        ' bits',
      ),
      exactClaim(
        { claim: 'Alarms without a fault', basis: 'simulated', where: 'Section 4.1.2' },
        ['0'],
        [Math.max(...alarms)],
        '',
      ),
      unmodelledClaim(
        'Area of the core, and of the chip with 1-way and 2-way caches',
        'Table 2',
        '16.6, 10.9, 10.6%',
        'layout area is not simulated',
      ),
    ],
    tables: [],
  };
}

function cost(bench: Bench): Findings {
  const measured = new Measurements(bench, bench.isQuick ? 'test' : 'small');
  const extra = WORKLOADS.map((name) =>
    (['on', 'off'] as const).flatMap((spareBits) => {
      const { executable } = bench.start({ workload: { name, size: 'test' } }).simulation.machine.program;
      const { counts } = new SignedImage(executable, { maxBlock: 64, spareBits });
      const { stats, instructions } = measured.run(name, under(1, spareBits));
      return [(100 * counts.carriers) / counts.instructions, (100 * stats['argus.carriers']) / instructions];
    }),
  );
  const [added, executed, , executedWithout] = extra[0].map((_, column) =>
    mean(extra.map((row) => row[column])),
  );
  const slowdowns = WORKLOADS.map((name) => [1, 2].map((ways) => measured.overhead(name, under(ways))));
  const means = columnMeans(slowdowns);
  const spreads = means.map((centre, column) =>
    Math.sqrt(mean(slowdowns.map((row) => (row[column].value - centre) ** 2))),
  );
  const missesOf = (name: string): number[] =>
    [1, 2].flatMap((ways) =>
      [{ ...under(ways), schemes: [] }, under(ways)].map(
        (setup) => measured.run(name, setup).stats['l1i.misses'],
      ),
    );
  return {
    claims: [
      sizeClaim('Extra instructions in the code', 'Section 4.4', [7], added, '%'),
      sizeClaim('Extra instructions executed', 'Section 4.4', [3.5], executed, '%'),
      trendClaim(
        'Extra instructions executed, with spare bits and without',
        'Section 3.2.2',
        ['fewer with them', figures([executed, executedWithout], '%')],
        'the first is lower',
        executed < executedWithout,
      ),
      sizeClaim('Slowdown with direct-mapped caches', 'Figure 6', [3.9], means[0], '%'),
      sizeClaim('Slowdown with 2-way caches', 'Figure 7', [3.2], means[1], '%'),
      trendClaim(
        "The slowdown's standard deviation over workloads, with 1 and 2 ways",
        'Figures 6 and 7',
        ['larger with 1', figures(spreads, '%')],
        'the first is larger',
        spreads[0] > spreads[1],
      ),
    ],
    tables: [
      {
        title: "Carriers, in % of the program's instructions",
        columns: [
          'Workload',
          'In the code',
          'Executed',
          'In the code, no spare bits',
          'Executed, no spare bits',
        ],
        rows: extra.map((row, i) => [WORKLOADS[i], ...row.map((value) => rounded(value))]),
        note: 'OpenRISC has unused bits in most instructions. RISC-V has five in its uncompressed register and shift instructions and none elsewhere, so most blocks need a carrier.',
      },
      {
        title: 'Slowdown and instruction cache misses',
        columns: [
          'Workload',
          '1 way, %',
          '2 ways, %',
          'Misses, 1 way',
          'With Argus',
          'Misses, 2 ways',
          'With Argus',
        ],
        rows: slowdowns.map((row, i) => [WORKLOADS[i], ...texts(row), ...missesOf(WORKLOADS[i])]),
        note: "Where a kernel's loops fit in the instruction cache, the carriers' own cycles are nearly all of the cost. The signed image also moves code between sets, which can make or break a conflict.",
      },
    ],
  };
}

export const argusStudy: Study = {
  id: 'argus',
  title: 'Argus',
  summary:
    'Checking control flow, dataflow, computation and memory access catches nearly every harmful error in a simple core, for a few extra instructions.',
  citation: 'A. Meixner, M. E. Bauer and D. J. Sorin, MICRO 2007',
  parts: [
    { title: 'storage and false alarms', find: storage },
    { title: 'injected faults', find: injection },
    { title: 'instructions and caches', find: cost },
  ],
};
