import { choice, latency, period, toggle, type Values } from '../../declarations/parameters.ts';
import { count, l0Parameters } from '../decoupling/settings.ts';

const SKELETON = {
  dth: count(
    'Short distance',
    'instructions',
    5000,
    [0, 1e6],
    'A store that no load reads within this distance is left to the main core.',
    false,
  ),
  training: count(
    'Training run',
    'instructions',
    2e8,
    [1, 2e9],
    'The most instructions that are profiled; code that they do not reach stays whole in the skeleton.',
  ),
  markerBias: count(
    'Marker bias',
    '%',
    90,
    [0, 100],
    'A branch that controls nothing in the skeleton becomes a marker if it goes one way more often than this; 100 makes none.',
  ),
  hints: toggle(
    'Marker hints',
    'on',
    "Off, a marker carries no direction, and the main core's fetch waits for the branch.",
    true,
  ),
  dropDead: toggle(
    'Drop dead instructions',
    'off',
    'Leaves out instructions whose result is unused over 99% of the time.',
    true,
  ),
};

const PARALLEL = {
  parallel: toggle(
    'Parallel look-ahead',
    'off',
    'A second context of the lead core starts on a later part of the skeleton.',
  ),
  versioning: choice({
    label: 'L0 versions',
    options: { none: 'Shared blindly', line: 'A version a line', detect: 'Also detect violations' },
    default: 'line',
    advanced: true,
    help: 'In parallel look-ahead, how the two contexts share the L0.',
  }),
  partialRecovery: toggle(
    'Partial recovery',
    'on',
    'In parallel look-ahead, a recovery leaves the child running.',
    true,
  ),
  dLow: count(
    'Shortest spawn',
    'instructions',
    100,
    [1, 1e4],
    'In parallel look-ahead, a target must lie further than this from what it depends on.',
  ),
  dHigh: count(
    'Longest spawn',
    'instructions',
    2000,
    [2, 1e4],
    'In parallel look-ahead, a target must lie nearer than this to its spawn point.',
  ),
  bMin: count(
    'Least benefit',
    'instructions',
    100,
    [0, 1e9],
    'In parallel look-ahead, the distance that a pair must gain for each false spawn.',
  ),
  spawnWait: latency(
    'Spawn wait',
    16,
    'In parallel look-ahead, cycles from a spawn until the child starts.',
    { min: 0 },
  ),
  banks: count(
    'Queue banks',
    'banks',
    4,
    [2, 64],
    'In parallel look-ahead, the equal parts of the outcome queue.',
  ),
  childLimit: period(
    'Child limit',
    10_000,
    'In parallel look-ahead, cycles after which a child that has not merged is ended.',
    { advanced: true },
  ),
};

export const PARAMETERS = {
  missPolicy: choice({
    label: 'Lead misses',
    options: {
      wait: 'Wait',
      zero: 'Return zero',
      poison: 'Skip the dependents',
      hybrid: 'Zero, and poison branches',
    },
    default: 'zero',
    help: 'What the lead does with a load that goes to memory while the main core is close behind.',
  }),
  boq: count(
    'Outcome queue',
    'entries',
    512,
    [2, 65_536],
    'Branch outcomes by which the lead may be ahead.',
    false,
  ),
  pab: count(
    'Prefetch buffer',
    'entries',
    256,
    [1, 4096],
    'Prefetch addresses that wait until the main core is near.',
  ),
  near: count(
    'Close behind',
    'entries',
    64,
    [0, 65_536],
    'The main core is close behind while fewer outcomes than this are queued.',
  ),
  copyLatency: latency(
    'Register copy',
    32,
    "Cycles to give the lead the main core's registers in a recovery.",
    { min: 0 },
  ),
  refresh: period('Forced recovery', 150_000, 'Cycles without a recovery after which one is forced.', {
    min: 1000,
    advanced: true,
  }),
  stale: choice({
    label: 'Stale data',
    options: {
      none: 'Left to replacement',
      invalidate: 'Omitted stores invalidate',
      timer: 'A timer drops unused lines',
    },
    default: 'none',
    advanced: true,
    help: 'How the L0 loses lines that the main core has since written.',
  }),
  staleTick: period('Stale timer', 10_000, 'With that timer, cycles between its ticks.', { advanced: true }),
  simpleLsq: toggle(
    'No load queue',
    'on',
    'The lead has no load queue, so only its window limits its loads.',
    true,
  ),
  forwardBits: count(
    'Forwarding bits',
    'bits',
    32,
    [4, 32],
    "Low address bits that the lead's store queue compares; with fewer, it forwards falsely.",
  ),
  mainWindow: count(
    'Main window',
    'entries',
    2048,
    [1, 2048],
    "The main core's reorder buffer, where this is less than the machine's.",
  ),
  ...l0Parameters(4),
  fillLatency: latency('L0 fill', 6, "Cycles to the main core's L1 and back."),
  ...SKELETON,
  ...PARALLEL,
  containment: toggle(
    'Contain stores',
    'on',
    "Off, the lead's stores reach the main core's L1, and programs go wrong.",
    true,
  ),
};
export type Settings = Values<typeof PARAMETERS>;
