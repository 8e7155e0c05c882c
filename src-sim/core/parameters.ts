import { choice, group, integer, latency, type NumberParameter } from '../declarations/parameters.ts';

const OUT_OF_ORDER = { when: { path: 'core.model', isNot: 'in-order' } };

/** An instruction's latency has eight bits in the decode cache. */
export const operationLatency = (label: string, value: number, help: string): NumberParameter =>
  latency(label, value, help, { max: 255 });

const width = (label: string, help: string): NumberParameter =>
  integer({ label, unit: 'instructions', min: 1, max: 15, default: 4, help, ...OUT_OF_ORDER });

const queue = (label: string, value: number, help: string): NumberParameter =>
  integer({ label, unit: 'entries', min: 1, max: 2048, default: value, help, ...OUT_OF_ORDER });

const table = (label: string, value: number, help: string): NumberParameter =>
  integer({
    label,
    unit: 'entries',
    min: 2,
    max: 2 ** 20,
    default: value,
    powerOfTwo: true,
    help,
    advanced: true,
  });

const unitFields = (count: number, interval: number): Record<'count' | 'interval', NumberParameter> => ({
  count: integer({
    label: 'Count',
    unit: 'units',
    min: 1,
    max: 15,
    default: count,
    help: 'Units of this kind.',
  }),
  interval: {
    ...operationLatency(
      'Issue interval',
      interval,
      'Cycles from one operation to the next in a unit; 1 is fully pipelined.',
    ),
    advanced: false,
  },
});

export const CORE_PARAMETERS = {
  core: group(
    { label: 'Core', help: 'How long instructions take.' },
    {
      model: choice({
        label: 'Model',
        options: { 'in-order': 'In-order', 'out-of-order': 'Out-of-order' },
        default: 'in-order',
        help: 'An in-order core finishes each instruction before the next; an out-of-order core overlaps those in its window.',
      }),
      width: width(
        'Fetch width',
        'Instructions that enter the window in a cycle; a taken branch ends the group.',
      ),
      issueWidth: { ...width('Issue width', 'Instructions that start in a cycle.'), advanced: true },
      retireWidth: { ...width('Retire width', 'Instructions that retire in a cycle.'), advanced: true },
      rob: queue('Reorder buffer', 128, 'Instructions in the window.'),
      loadQueue: { ...queue('Load queue', 32, 'Loads in the window.'), advanced: true },
      storeQueue: { ...queue('Store queue', 32, 'Stores in the window.'), advanced: true },
      mispredictPenalty: latency(
        'Misprediction',
        10,
        'Cycles from resolving a mispredicted branch until the right path enters the window.',
        { min: 0, ...OUT_OF_ORDER },
      ),
      branchPenalty: latency(
        'Taken branch',
        1,
        'Extra cycles for a taken branch or a jump; out of order, only when the BTB lacks its target.',
        { min: 0 },
      ),
      multiplyLatency: operationLatency('Multiply', 3, 'Cycles for an integer multiplication.'),
      divideLatency: operationLatency('Divide', 20, 'Cycles for an integer division or remainder.'),
      floatLatency: operationLatency('FP add', 4, 'Cycles for a floating-point addition or conversion.'),
      floatMultiplyLatency: operationLatency(
        'FP multiply',
        4,
        'Cycles for a floating-point multiplication, fused or not.',
      ),
      floatDivideLatency: operationLatency('FP divide', 20, 'Cycles for a floating-point division.'),
      squareRootLatency: operationLatency('Square root', 20, 'Cycles for a square root.'),
      deviceLatency: latency(
        'Device access',
        20,
        'Cycles for a load or store to the timer or interrupt registers.',
      ),
      hostCallLatency: latency('Host call', 100, 'Cycles for a call to the host, beyond its cache misses.'),
    },
  ),
  units: group(
    {
      label: 'Functional units',
      help: 'What an out-of-order core can do at once.',
      advanced: true,
      ...OUT_OF_ORDER,
    },
    {
      alu: group({ label: 'Integer units', help: 'Also resolve branches.' }, unitFields(4, 1)),
      multiplier: group({ label: 'Multipliers', help: 'Integer multiplication.' }, unitFields(1, 1)),
      divider: group({ label: 'Dividers', help: 'Integer division.' }, unitFields(1, 20)),
      memory: group({ label: 'Memory ports', help: 'Loads, stores and atomics.' }, unitFields(2, 1)),
      floatAdder: group({ label: 'FP adders', help: 'Also convert, compare and move.' }, unitFields(2, 1)),
      floatMultiplier: group(
        { label: 'FP multipliers', help: 'Also fused multiply-adds.' },
        unitFields(2, 1),
      ),
      floatDivider: group({ label: 'FP dividers', help: 'Also square roots.' }, unitFields(1, 20)),
    },
  ),
  predictor: group(
    {
      label: 'Branch predictor',
      help: 'Guesses directions and targets for an out-of-order core.',
      ...OUT_OF_ORDER,
    },
    {
      kind: choice({
        label: 'Kind',
        options: { bimodal: 'Bimodal', gshare: 'Gshare', tournament: 'Tournament', perfect: 'Perfect' },
        default: 'tournament',
        help: 'Two-bit counters chosen by address, by address and history, or whichever of the two has done better.',
      }),
      bimodal: table('Bimodal counters', 4096, 'Counters chosen by address.'),
      gshare: table('Gshare counters', 4096, 'Counters chosen by address and history.'),
      chooser: table('Chooser counters', 4096, 'Counters that pick between the two.'),
      history: integer({
        label: 'History',
        unit: 'bits',
        min: 1,
        max: 20,
        default: 12,
        advanced: true,
        help: 'Recent directions that gshare uses.',
      }),
      btb: table('BTB', 2048, 'Targets in the direct-mapped branch target buffer.'),
      returnStack: { ...table('Return stack', 16, 'Return addresses.'), max: 1024 },
    },
  ),
  storeBuffer: group(
    {
      label: 'Store buffer',
      help: 'Holds stores, in order, until their lines can be written.',
      when: { path: 'consistency', isNot: 'sc' },
    },
    {
      entries: integer({
        label: 'Entries',
        unit: 'stores',
        min: 1,
        max: 256,
        default: 8,
        help: 'Retired stores that may wait.',
      }),
    },
  ),
};
