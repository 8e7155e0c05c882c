import { assemble } from '../../support/assembly.ts';
import { run } from '../../support/runs.ts';

const OOO = { core: { model: 'out-of-order' } };
const ooo = (core, more) => ({ core: { ...OOO.core, ...core }, ...more });
const DIRECTORY = { coherence: { kind: 'directory' } };
const BIG_L1I = { size: '256 KiB' };

/** Loads that each depend on the last, going round `lines` lines. */
const chase = (lines) => ({
  setUp: `li t1, ${lines}; mv t0, s0; 1: addi t2, t0, 64; sw t2, 0(t0); mv t0, t2; addi t1, t1, -1; bnez t1, 1b
    sw s0, -64(t0); mv a0, s0; li t1, ${2 * lines}; 1: lw a0, 0(a0); addi t1, t1, -1; bnez t1, 1b`,
  step: 'lw a0, 0(a0)',
});
const STREAM = { step: 'lw a0, 0(s0); addi s0, s0, 64' };
/** On one bus, requests would queue behind trains of replies. */
const APART = { network: { data: 'bus' } };
const SATURATED = { l1d: { mshrs: 32, size: '1 MiB' }, memory: { latency: 0 } };
const SMALL = { l1d: { size: '1 KiB' } };

/** The bus takes 6 + 1 cycles for a request, and 6 + 5 for a line. Each has the cycles of one step, worked out by hand. */
export const MICROBENCHMARKS = [
  { name: 'L1 hit, latency 3', sum: '3', ...chase(4), machine: { l1d: { latency: 3 } } },
  {
    name: 'Victim cache hit, latency 2',
    sum: '1 + 2',
    ...chase(20),
    machine: { ...SMALL, victim: { entries: 16, latency: 2 } },
  },
  { name: 'L2 hit', sum: '1 + 10', ...chase(64), machine: { ...SMALL, l2: { size: '256 KiB' } } },
  {
    name: 'Exclusive L2 hit',
    sum: '1 + 10',
    ...chase(64),
    machine: { ...SMALL, l2: { size: '64 KiB', inclusion: 'exclusive' } },
  },
  {
    name: 'Shared cache hit over the bus',
    sum: '1 + 7 + 20 + 11',
    ...chase(64),
    machine: { ...SMALL, llc: { size: '1 MiB' }, coherence: { protocol: 'msi' } },
  },
  { name: 'Memory over the bus', sum: '1 + 7 + 100 + 11', ...chase(64), machine: SMALL },
  {
    name: 'Memory behind an L2 and a shared cache',
    sum: '1 + 10 + 7 + 20 + 100 + 11 + 1',
    ...STREAM,
    machine: { l2: { size: '256 KiB' }, llc: { size: '1 MiB' } },
  },
  {
    name: 'Memory at the local node, through the directory',
    sum: '1 + 10 + 100',
    ...chase(64),
    machine: { ...SMALL, ...DIRECTORY },
  },
  {
    name: 'Memory over a 4 × 4 torus, 2 hops on average',
    sum: '1 + 10 + 100 + 2 × 2 × 3 + (1 + 5) × 15 / 16 + 1',
    ...STREAM,
    machine: { cores: 16, ...DIRECTORY },
  },
  {
    name: 'The same from the corner of a mesh, 3 hops on average',
    sum: '1 + 10 + 100 + 2 × 3 × 3 + (1 + 5) × 15 / 16 + 1',
    ...STREAM,
    machine: { cores: 16, ...DIRECTORY, network: { topology: 'mesh' } },
  },
  {
    name: 'The same with first-touch placement',
    sum: '1 + 10 + 100 + 1',
    ...STREAM,
    machine: { cores: 16, ...DIRECTORY, memory: { placement: 'first-touch' } },
  },
  { name: 'In-order multiply', sum: '3', step: 'mul a0, a1, a1' },
  { name: 'In-order taken branch', sum: '1 + 1', step: 'j 1f; 1:' },
  { name: 'Chain of additions', sum: '1', step: 'add a0, a0, a0', machine: OOO },
  { name: 'Chain of multiplications', sum: '3', step: 'mul a0, a0, a0', machine: OOO },
  { name: 'Chain of FP additions', sum: '4', step: 'fadd.d f0, f0, f0', machine: OOO },
  { name: 'Independent additions, 4 wide', sum: '1 / 4', step: 'add a0, a1, a1', machine: OOO },
  ...['width', 'issueWidth', 'retireWidth'].map((key) => ({
    name: `The same with \`${key}\` 2`,
    sum: '1 / 2',
    step: 'add a0, a1, a1',
    machine: ooo({ [key]: 2 }),
  })),
  { name: 'Independent multiplications, one pipelined unit', sum: '1', step: 'mul a0, a1, a1', machine: OOO },
  {
    name: 'Independent divisions, two units of interval 20',
    sum: '20 / 2',
    step: 'div a0, a1, a1',
    machine: ooo({}, { units: { divider: { count: 2 } } }),
  },
  { name: 'Store, then a load of it', sum: '1', step: 'sw a0, 0(s0); lw a0, 0(s0)', machine: OOO },
  { name: 'Predicted taken branch', sum: '1', step: 'j 1f; 1:', machine: OOO },
  {
    name: 'The same, missing the BTB',
    sum: '1 + 1',
    step: 'j 1f; 1:',
    machine: ooo({}, { predictor: { btb: 2 } }),
  },
  {
    name: 'Mispredicted indirect jump',
    sum: '1 + 1 + 10',
    step: 'auipc t2, 0; jr 8(t2)',
    machine: ooo({}, { predictor: { btb: 2 } }),
  },
  ...[1, 8].map((mshrs) => ({
    name: `Independent misses, ${mshrs} at once, with a bus for data`,
    sum: `(7 + 100 + 11) / ${mshrs}`,
    ...STREAM,
    machine: ooo({}, { l1d: { mshrs }, ...APART }),
  })),
  {
    name: 'The same with a load queue of 2',
    sum: '(7 + 100 + 11 + 1) / 2',
    ...STREAM,
    machine: ooo({ loadQueue: 2 }, APART),
  },
  {
    name: 'The same with a reorder buffer of 8',
    sum: '(7 + 100 + 11 + 1) / 4',
    ...STREAM,
    machine: ooo({ rob: 8 }, APART),
  },
  {
    name: 'Independent misses to instant memory on one saturated 4-byte bus',
    sum: '(8 + 72) / 4',
    ...STREAM,
    machine: ooo({}, { ...SATURATED, network: { width: 4 } }),
  },
  {
    name: 'The same on two such buses',
    sum: '(8 + 72) / 4 / 2',
    ...STREAM,
    machine: ooo({}, { ...SATURATED, network: { width: 4, buses: 2 } }),
  },
  {
    name: 'The same with such a bus for data alone',
    sum: '72 / 4',
    ...STREAM,
    machine: ooo({}, { ...SATURATED, network: { data: 'bus', dataWidth: 4 } }),
  },
  {
    name: 'Independent misses with memory occupancy 30',
    sum: '30',
    ...STREAM,
    machine: ooo({}, { memory: { occupancy: 30 } }),
  },
  ...['interleaved', 'pages'].map((placement) => ({
    name: `The same with occupancy 60, 2 banks and placement \`${placement}\``,
    sum: '60 / 2',
    ...STREAM,
    machine: ooo({}, { memory: { occupancy: 60, banks: 2, placement } }),
  })),
  {
    name: 'In-order misses, prefetched 4 lines ahead, with a bus for data',
    sum: '(7 + 100 + 11 + 2) / (4 + 1)',
    ...STREAM,
    machine: { ...APART, prefetcher: { kind: 'stride' } },
  },
  {
    name: 'In-order store misses',
    sum: '1 + 7 + 100 + 11 + 1',
    step: 'sw a0, 0(s0); addi s0, s0, 64',
    machine: { l1d: { size: '1 MiB' } },
  },
  {
    name: 'The same under TSO, with 4 buffered and a bus for data',
    sum: '(7 + 100 + 11) / 4',
    step: 'sw a0, 0(s0); addi s0, s0, 64',
    machine: { ...APART, l1d: { size: '1 MiB' }, consistency: 'tso', storeBuffer: { entries: 4 } },
  },
];

export const predicted = ({ sum }) => Function(`return ${sum.replaceAll('×', '*')}`)();

/** Runs a straight line of steps twice, the second time in the region of interest. */
function cyclesOf({ setUp = '', step, machine = {} }, steps) {
  const elf = assemble(`
    li s0, 0x81000000; li a1, 1; ${setUp}
    li s1, 2
    again: .rept ${steps}; ${step}; .endr
    addi s1, s1, -1; beqz s1, 1f
    slti zero, zero, 1; j again
    1: slti zero, zero, 2; exit zero`);
  return run(elf, { measure: 'region', machine: { cores: 1, l1i: BIG_L1I, ...machine } }).cycles;
}

/** The difference between two lengths leaves out the start and the end. */
export const measured = (benchmark) => (cyclesOf(benchmark, 896) - cyclesOf(benchmark, 256)) / 640;
