import { choice, cycles, group, integer, size } from '../declarations/parameters.ts';
import type { NumberParameter, Problem, Values } from '../declarations/parameters.ts';
import { formatSize, plural } from '../text.ts';

const KiB = 1024;
const MiB = 1024 * KiB;
/** Caches hold real bytes, so the host pays for all of them. */
const MAX_CACHE_BYTES = 1024 * MiB;

const latency = (label: string, value: number, help: string, min = 1): NumberParameter =>
  cycles({ label, default: value, min, help, advanced: true });

const operation = (label: string, value: number, help: string): NumberParameter => ({
  ...latency(label, value, help),
  max: 500,
});

const CACHE_SHAPE = {
  size: size({
    label: 'Size',
    min: 32,
    max: 16 * MiB,
    default: 32 * KiB,
    help: 'Data capacity for each core.',
  }),
  ways: integer({ label: 'Ways', unit: 'ways', min: 1, max: 64, default: 4, help: 'Lines in each set.' }),
  line: size({
    label: 'Line',
    min: 16,
    max: 256,
    default: 64,
    powerOfTwo: true,
    help: 'Bytes in each line.',
  }),
};

export const MACHINE_PARAMETERS = {
  cores: integer({
    label: 'Cores',
    unit: 'cores',
    min: 1,
    max: 256,
    default: 4,
    help: 'Harts that the program sees; each thread needs one.',
  }),
  frequency: integer({
    label: 'Clock',
    unit: 'MHz',
    min: 10,
    max: 100_000,
    default: 1000,
    advanced: true,
    help: "Turns cycles into the time that the program's clocks tell.",
  }),
  consistency: choice({
    label: 'Consistency',
    options: { sc: 'Sequential consistency' },
    default: 'sc',
    advanced: true,
    help: "The order in which cores see each other's loads and stores.",
  }),
  quantum: latency(
    'Quantum',
    100,
    'A core may run ahead of the others on cache hits up to the next multiple of this; 1 is strict but slow.',
  ),
  core: group(
    { label: 'Core', help: 'How long instructions take.' },
    {
      model: choice({
        label: 'Model',
        options: { 'in-order': 'In-order' },
        default: 'in-order',
        help: 'An in-order core finishes each instruction before it starts the next.',
      }),
      branchPenalty: latency('Taken branch', 1, 'Extra cycles for a taken branch or a jump.', 0),
      multiplyLatency: operation('Multiply', 3, 'Cycles for an integer multiplication.'),
      divideLatency: operation('Divide', 20, 'Cycles for an integer division or remainder.'),
      floatLatency: operation(
        'Floating point',
        4,
        'Cycles for a floating-point add, multiply or conversion.',
      ),
      floatDivideLatency: operation('FP divide', 20, 'Cycles for a floating-point division or square root.'),
      deviceLatency: latency(
        'Device access',
        20,
        'Cycles for a load or store to the timer or interrupt registers.',
      ),
      hostCallLatency: latency('Host call', 100, 'Cycles for a call to the host, beyond its cache misses.'),
    },
  ),
  l1i: group(
    { label: 'L1 instruction cache', help: 'Private to each core; refreshed by fence.i.' },
    CACHE_SHAPE,
  ),
  l1d: group(
    { label: 'L1 data cache', help: 'Private to each core; write-back and coherent.' },
    { ...CACHE_SHAPE, latency: operation('Hit latency', 1, 'Cycles for a load or store that hits.') },
  ),
  coherence: group(
    { label: 'Coherence', help: 'How the data caches stay consistent.' },
    {
      kind: choice({
        label: 'Kind',
        options: { snooping: 'Snooping bus', directory: 'Directory on a torus' },
        default: 'snooping',
        help: "Requests go to every cache over a bus, or to the block's home node, which knows who has it.",
      }),
      protocol: choice({
        label: 'Protocol',
        options: { msi: 'MSI', mesi: 'MESI', mosi: 'MOSI', moesi: 'MOESI' },
        default: 'mesi',
        help: 'E lets a sole reader write without asking; O lets a dirty line be shared without a writeback.',
      }),
      evictionNotice: choice({
        label: 'Shared evictions',
        options: { explicit: 'Tell the directory', silent: 'Silent' },
        default: 'explicit',
        advanced: true,
        help: 'Whether a cache tells the directory when it drops a shared line.',
      }),
      supplyLatency: latency('Cache response', 4, "Cycles for a cache to answer another's request."),
      directoryLatency: latency('Directory lookup', 10, 'Cycles for a home node to look up a block.', 0),
      reservationHold: latency(
        'Reservation hold',
        32,
        'Cycles for which a line fetched by lr.w is kept from other cores, so that its sc.w can succeed.',
        0,
      ),
    },
  ),
  network: group(
    { label: 'Network', help: 'The bus or the torus.' },
    {
      width: size({
        label: 'Width',
        min: 1,
        max: 512,
        default: 16,
        advanced: true,
        help: 'Bytes that the bus, or each link, carries in a cycle.',
      }),
      busLatency: latency('Bus latency', 6, 'Cycles for arbitration and propagation on the bus.', 0),
      hopLatency: latency('Hop latency', 3, 'Cycles through one switch and link of the torus.', 0),
      header: size({
        label: 'Header',
        min: 1,
        max: 64,
        default: 8,
        advanced: true,
        help: 'Bytes in a message beyond the data that it carries.',
      }),
    },
  ),
  memory: group(
    { label: 'Main memory', help: 'Costs the host only the pages that the program touches.' },
    {
      size: size({
        label: 'Size',
        min: MiB,
        max: 2048 * MiB,
        default: 256 * MiB,
        help: 'Memory that a program may use from its load address up.',
      }),
      latency: cycles({ label: 'Latency', min: 0, default: 100, help: 'Cycles to read a block.' }),
      jitter: latency(
        'Jitter',
        0,
        'Each read takes up to this much longer, drawn from the seed, to vary the interleaving.',
        0,
      ),
    },
  ),
};

export type MachineConfig = Values<typeof MACHINE_PARAMETERS>;
export type CacheShape = Values<typeof CACHE_SHAPE>;

function cacheProblem({ size: bytes, ways, line }: CacheShape): string | undefined {
  const sets = bytes / (ways * line);
  if (bytes < 2 * line)
    return `a cache needs at least two lines; use a size of ${formatSize(2 * line)} or more`;
  if (sets >= 1 && Number.isInteger(Math.log2(sets))) return undefined;
  const nearestSets = 2 ** Math.max(0, Math.round(Math.log2(sets)));
  const fits = Array.from({ length: CACHE_SHAPE.ways.max }, (_, i) => i + 1)
    .filter((count) => count * line <= bytes && Number.isInteger(Math.log2(bytes / (count * line))))
    .sort((a, b) => Math.abs(a - ways) - Math.abs(b - ways));
  return (
    `${formatSize(bytes)} with ${plural(ways, 'way')} of ${line}-byte lines cannot be built: it makes ` +
    `${Number(sets.toFixed(2))} sets, and the number of sets must be a power of two; ` +
    `use a size of ${formatSize(nearestSets * ways * line)}${fits.length ? `, or ${plural(fits[0], 'way')}` : ''}`
  );
}

/** Why a machine whose settings are each in range still cannot be built. */
export function machineProblems(config: MachineConfig): Problem[] {
  const problems: Problem[] = [];
  for (const cache of ['l1i', 'l1d'] as const) {
    const message = cacheProblem(config[cache]);
    if (message) problems.push({ path: ['machine', cache, 'size'], message });
  }
  const cacheBytes = config.cores * (config.l1i.size + config.l1d.size);
  if (cacheBytes > MAX_CACHE_BYTES) {
    const message = `the caches total ${formatSize(cacheBytes)}, over the limit of ${formatSize(MAX_CACHE_BYTES)}`;
    problems.push({ path: ['machine', 'cores'], message: `${message}; use fewer cores or smaller caches` });
  }
  return problems;
}
