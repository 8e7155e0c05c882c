import {
  list,
  mapping,
  optional,
  readNumberParameter,
  readText,
  readWith,
  type Schema,
} from '../declarations/schema.ts';
import { readName } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import { type Unit, UNITS } from '../isa/operations.ts';

/** Bits to flip at a cycle. */
export interface Fault {
  site: string;
  cycle: number;
  /** For a site that each core has; 0 if absent. */
  core?: number;
  /** The entry: a register's number, a cache's set × ways + way, or a block's number. */
  index?: number;
  /** In place of `index`: a number, a symbol, or `symbol+offset`. In data, `bit` then counts from that byte. */
  address?: string;
  bit: number | number[];
  /** For `core.result`: wait for a result of this unit. */
  unit?: Unit;
}

/** What became of a fault. */
export interface FaultRecord {
  fault: Fault;
  /** The cycle at which it struck, or null if it did not. */
  struck: number | null;
  /** What it hit, or why it hit nothing. */
  note: string;
}

const count = (written: unknown): number =>
  readNumberParameter({ kind: 'integer', min: 0, max: Number.MAX_SAFE_INTEGER }, written);

function required<T>(what: string, read: (written: unknown) => T): Schema<T> {
  return readWith((written) => {
    if (written === undefined) throw new InputError(`a fault needs ${what}`);
    return read(written);
  });
}

export const FAULT_SCHEMA: Schema<Fault> = mapping({
  site: required('a site, such as core.register; "faultline list sites" shows them all', (written) =>
    readText(written).trim().toLowerCase(),
  ),
  cycle: required('the cycle at which it strikes', count),
  core: optional(count),
  index: optional(count),
  address: optional((written) => readText(written).trim()),
  bit: readWith((written = 0) => {
    if (!Array.isArray(written)) return count(written);
    if (written.length === 0) throw new InputError('name at least one bit');
    return [...new Set(written.map(count))];
  }),
  unit: optional((written) => readName(written, UNITS, 'unit')),
});

export const FAULTS_SCHEMA = list(FAULT_SCHEMA);

export const bitsOf = (fault: Fault): number[] => [fault.bit].flat();
