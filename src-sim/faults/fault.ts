import {
  list,
  mapping,
  optional,
  readNumberParameter,
  readText,
  readWith,
  refined,
  type Schema,
} from '../declarations/schema.ts';
import { readName } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { type Unit, UNITS } from '../isa/operations.ts';
import { MESSAGE_NAMES, type MessageName } from '../memory/legs.ts';
import { HALVES } from '../network/topology.ts';

export const FAULT_MODELS = ['flip', 'stuck-at-0', 'stuck-at-1'] as const;
export const FAULT_ORIGINS = ['start', 'region'] as const;

/** Something to break, and when. Each site says which of the optional settings it takes. */
export interface Fault {
  site: string;
  cycle: number;
  /** What `cycle` counts from. If absent, whatever the experiment measures. */
  from?: (typeof FAULT_ORIGINS)[number];
  /** Makes it a stream of faults from `cycle` on, this many cycles apart on average. What it leaves open is drawn for each. */
  meanInterval?: number;
  /** Picks another sequence of arrivals for the same seed. */
  stream?: number;
  /** For a site that each core or node has, 0 if absent. For a message, its destination; any if absent. */
  core?: number;
  /** A register's number, a cache's set × ways + way, a block's or a link's number; or how many occurrences to let pass. */
  index?: number;
  /** In place of `index`: a number, a symbol, or `symbol+offset`. In data, `bit` then counts from that byte. */
  address?: string;
  bit?: number | number[];
  /** This many physically adjacent bits, from `bit` on. */
  width?: number;
  model?: (typeof FAULT_MODELS)[number];
  /** How long it lasts. If absent, a stuck bit lasts for ever, and any other fault strikes once. */
  duration?: number;
  /** Makes it intermittent: it returns for its duration after each period. */
  period?: number;
  /** For `core.result`: only results of this unit. */
  unit?: Unit;
  /** In a netlist, in place of `bit`: the name of a net, such as `ru2.p0`. */
  net?: string;
  /** In place of `model`: what is wrong with a transistor of the net's gate, such as `n1 stuck-on`. */
  defect?: string;
  /** For a message: only one of this kind. */
  leg?: MessageName;
  /** Where a misrouted message goes; the next node if absent. */
  to?: number;
  /** Cycles that a message is late, or at most waits to be overtaken. */
  delay?: number;
  /** Of a split switch; both if absent. */
  half?: (typeof HALVES)[number];
}

/** What became of a fault. */
export interface FaultRecord {
  fault: Fault;
  /** The cycle at which it first struck, or null if it did not. */
  struck: number | null;
  /** What it hit first, or why it hit nothing. */
  note: string;
  /** The function that its core was in then. */
  function?: string;
  /** How often it struck. A stuck bit in storage counts once. */
  strikes: number;
}

export const between =
  (min: number, max = Number.MAX_SAFE_INTEGER) =>
  (written: unknown): number =>
    readNumberParameter({ kind: 'integer', min, max }, written);
const count = between(0);
const oneOf = <T extends string>(names: readonly T[], noun: string): Schema<T | undefined> =>
  optional((written) => readName(written, names, noun));

const SETTINGS = mapping({
  site: readWith((written) => {
    if (written !== undefined) return readText(written).trim().toLowerCase();
    throw new InputError(
      'a fault needs a site, such as core.register; "faultline list sites" shows them all',
    );
  }),
  cycle: optional(count),
  from: oneOf(FAULT_ORIGINS, 'origin'),
  meanInterval: optional(between(10)),
  stream: optional(count),
  core: optional(count),
  index: optional(count),
  address: optional((written) => readText(written).trim()),
  bit: optional((written) => {
    if (!Array.isArray(written)) return count(written);
    if (written.length === 0) throw new InputError('name at least one bit');
    return [...new Set(written.map(count))];
  }),
  width: optional(between(1, 64)),
  model: oneOf(FAULT_MODELS, 'fault model'),
  duration: optional(between(1)),
  period: optional(between(1)),
  unit: oneOf(UNITS, 'unit'),
  net: optional((written) => readText(written).trim()),
  defect: optional((written) => readText(written).trim()),
  leg: oneOf(MESSAGE_NAMES, 'kind of message'),
  to: optional(count),
  delay: optional(between(1, 1e9)),
  half: oneOf(HALVES, 'half'),
});

export const FAULT_SCHEMA: Schema<Fault> = refined(SETTINGS, (fault, complain) => {
  const { cycle, meanInterval, period, duration = Infinity, width, bit } = fault;
  if (cycle === undefined && meanInterval === undefined)
    complain('a fault needs the cycle at which it strikes, or a meanInterval', 'cycle');
  if (period !== undefined && duration >= period)
    complain('an intermittent fault needs a duration shorter than its period', 'period');
  if (width !== undefined && Array.isArray(bit))
    complain('give one first bit and a width, or a list of bits', 'width');
  if (fault.net !== undefined && (bit ?? width) !== undefined)
    complain('give a net or bits, not both', 'net');
  if (fault.defect !== undefined && (fault.net === undefined || fault.model !== undefined))
    complain('a defect needs a net, and takes the place of a model', 'defect');
  return { ...fault, cycle: cycle ?? 0 };
});

export const FAULTS_SCHEMA = list(FAULT_SCHEMA);

export const isStuck = ({ model = 'flip', defect }: Fault): boolean =>
  model !== 'flip' || defect !== undefined;

/** The value that a fault leaves in a bit that would have had `value`. */
export const faultyBit = (fault: Fault, value: number): number =>
  isStuck(fault) ? Number(fault.model === 'stuck-at-1') : value ^ 1;

/** Adjacent bits lie in different 64-bit words where `interleave` of those take turns along the row. */
export function bitsOf({ bit = 0, width = 1 }: Fault, first = 0, interleave = 1): number[] {
  if (Array.isArray(bit)) return bit.map((one) => first + one);
  const span = 64 * interleave;
  const start = first + bit;
  const place = start - (start % span) + (start % 64) * interleave + (Math.floor(start / 64) % interleave);
  return Array.from({ length: width }, (_, i) => place + i).map(
    (at) => at - (at % span) + (at % interleave) * 64 + Math.floor((at % span) / interleave),
  );
}
