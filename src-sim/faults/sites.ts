import { CSR_NAMES } from '../isa/hart.ts';
import { FLOAT_NAMES, INTEGER_NAMES } from '../isa/registers.ts';
import type { Machine } from '../machine/machine.ts';
import type { Cache } from '../memory/cache.ts';
import { LineState, STATE_LETTERS } from '../memory/protocol.ts';
import type { SymbolTable } from '../program/symbols.ts';
import type { BitArray } from '../state/bit-array.ts';
import { hex, listed } from '../text.ts';
import { BIT_SETTINGS, LASTING, otherSitesOf, type Site, wireSiteOf } from './catalogue.ts';

export type { Site };

const ENTRY_NAMES: Record<string, readonly string[]> = {
  'core.register': INTEGER_NAMES,
  'core.fregister': FLOAT_NAMES,
  'core.csr': CSR_NAMES,
  'core.pc': ['pc'],
};

/** Whether an entry is wired to zero, so that no fault can change it. */
export const isConstant = ({ name }: BitArray, entry: number): boolean =>
  name === 'core.register' && entry === 0;

/** One site on one core: its array, and what its entries stand for. */
export class Storage {
  /** The cache whose lines the entries go with. */
  readonly cache: Cache | undefined;
  /** Whether the entries go with the blocks of main memory. */
  readonly isByBlock: boolean;
  private readonly names: readonly string[] | undefined;

  constructor(
    private readonly machine: Machine,
    readonly array: BitArray,
  ) {
    const subject = machine.state.subjectOf(array);
    const { nodes, llc, memory } = machine.hierarchy;
    const caches = array.core !== undefined ? nodes[array.core].all : llc ? [llc] : [];
    this.cache = [...caches, ...machine.sideCaches].find((cache) =>
      [cache.data, cache.tags, cache.states].some((part) => part === subject),
    );
    this.isByBlock = subject === memory.blocks;
    this.names = ENTRY_NAMES[subject.name];
  }

  /** Whether the entries are the bytes at their addresses. */
  get holdsBytes(): boolean {
    return this.array === (this.cache?.data ?? this.machine.hierarchy.memory.blocks);
  }

  /** How many 64-bit words take turns along a row. */
  get interleave(): number {
    return this.array.name === 'l1d.data' ? this.machine.config.l1d.interleave : 1;
  }

  /** The entry that goes with an address, or -1 if the cache does not hold it now. */
  entryOf(address: number): number {
    return this.cache ? this.cache.find(address) : this.machine.hierarchy.memory.entryOf(address);
  }

  addressOf(entry: number): number | undefined {
    if (this.isByBlock) return entry * this.machine.hierarchy.memory.blockSize;
    return this.cache && this.cache.stateAt(entry) !== LineState.Invalid
      ? this.cache.addressAt(entry) >>> 0
      : undefined;
  }

  /** The letter of a cache line's state. */
  stateOf(entry: number): string | undefined {
    const { cache } = this;
    if (!cache) return undefined;
    return cache.protocol.bits === 1 ? 'IV'[cache.stateAt(entry)] : STATE_LETTERS[cache.stateAt(entry)];
  }

  /** Such as `a0`, `set 3 way 1` or `block 0x80001000`. */
  nameOf(entry: number): string {
    const { cache } = this;
    if (cache) return `set ${Math.floor(entry / cache.ways)} way ${entry % cache.ways}`;
    return this.isByBlock
      ? `block ${hex(this.addressOf(entry) ?? 0)}`
      : (this.names?.[entry] ?? `entry ${entry}`);
  }

  /** Says where some bits of an entry lie. In data it names their own bytes, which need not share the line's symbol. */
  describe(entry: number, bits: readonly number[]): string {
    const address = this.addressOf(entry);
    const { symbols } = this.machine.program.executable;
    const name = this.nameOf(entry);
    if (isConstant(this.array, entry)) return `${name}, to no effect: that register is wired to 0`;
    if (address === undefined) return name + (this.cache ? ', an invalid line' : '');
    const state = this.cache ? ` in state ${this.stateOf(entry)}` : '';
    if (this.holdsBytes) return `${name}${state}, ${describeBytes(symbols, address, bits)}`;
    if (!this.cache) return `the entry for block ${symbols.describe(address)}`;
    return `${name}, holding the line at ${symbols.describe(address)}${state}`;
  }
}

/** Such as `at 0x80001007 (table+0x7)`, for bits that count from the byte at `start`. */
export function describeBytes(symbols: SymbolTable, start: number, bits: readonly number[]): string {
  const bytes = [...new Set(bits.map((bit) => start + (bit >> 3)))];
  return `at ${listed(
    bytes.map((address) => symbols.describe(address)),
    'and',
  )}`;
}

/** Where only some of a hart's cores have an array, any of them names it. */
export function storageOf(machine: Machine, site: string, core = 0): Storage {
  const arrays = machine.state.arrays.get(site) ?? [];
  const isOfHart = (array: BitArray): boolean => (array.core ?? 0) % machine.harts === core % machine.harts;
  return new Storage(
    machine,
    arrays.find((array) => array.core === core) ?? arrays.find(isOfHart) ?? arrays[0],
  );
}

export function sitesOf(machine: Machine): Site[] {
  const stored = [...machine.state.arrays].map(([id, arrays]): Site => {
    const { help, core, width } = arrays[0];
    const { cache, isByBlock } = storageOf(machine, id);
    const entries = isByBlock ? arrays[0].entries : arrays[0].bits / width;
    const bits = arrays.reduce((sum, array) => sum + array.bits, 0);
    const takesAddress = isByBlock || cache !== undefined;
    const isPerCore = core !== undefined;
    const settings: Site['settings'] = ['core', 'index', 'address', ...BIT_SETTINGS, ...LASTING];
    return { id, help, kind: 'storage', isPerCore, takesAddress, entries, width, bits, settings };
  });
  const wired = machine.cores[0].probes.wires.map(wireSiteOf);
  return [...stored, ...wired, ...otherSitesOf(machine.config, machine.hierarchy.memory.blockSize)].sort(
    (a, b) => (a.id < b.id ? -1 : 1),
  );
}
