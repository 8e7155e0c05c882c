/** Views of a machine for a person. Looking changes nothing: no watcher sees these reads. */
import { hexOf } from '../bytes.ts';
import type { CoreStatus } from '../core/core.ts';
import { InputError } from '../errors.ts';
import { isConstant, type Storage, storageOf } from '../faults/sites.ts';
import { addressIn } from '../faults/targets.ts';
import { disassemble } from '../isa/disassembler.ts';
import { isCompressed } from '../isa/fields.ts';
import type { Machine } from '../machine/machine.ts';
import type { CodeRemark } from '../machine/speculation-control.ts';
import type { ProgramSymbol } from '../program/symbols.ts';

export interface EntryQuery {
  /** A storage site. */
  site: string;
  core?: number;
  /** The first entry to consider; pass a page's `next` to go on. */
  first?: number;
  count?: number;
  /** Start at this address or symbol instead. A cache gives only the line that holds it. */
  address?: string;
  /** In a cache, only lines in these states, such as `MO`. Without it, all valid lines. */
  states?: string;
}

export interface EntryView {
  /** What a fault's `index` takes. */
  index: number;
  /** Such as `a0` or `set 3 way 1`. */
  name: string;
  /** In memory order, two digits a byte. Bit b is bit b % 8 of byte b / 8. */
  hex: string;
  address?: number;
  /** At its first byte. */
  symbol?: string;
  /** Of a line or block: every symbol that has bytes in it, in order. */
  holds?: ProgramSymbol[];
  /** A cache line's state letter. */
  state?: string;
  /** It is wired to zero, so a flip changes nothing. */
  isConstant?: boolean;
}

export interface EntryPage {
  width: number;
  entries: EntryView[];
  /** Where the next page starts, if there is one. */
  next?: number;
}

export interface CoreView {
  status: CoreStatus;
  pc: number;
  symbol?: string;
  hasLostCaches: boolean;
  hasLostMemory: boolean;
  /** Where a scheme runs a hart on several cores: its part, such as `mute`, and the hart, unless it is out of use. */
  role?: string;
  hart?: number;
}

export interface InstructionView {
  address: number;
  symbol?: string;
  text: string;
  /** What a scheme has made of it. */
  remark?: CodeRemark;
}

const MOST_ENTRIES = 1024;

function checkCore(machine: Machine, core: number): void {
  if (!machine.cores[core]) throw new InputError(`there is no core ${core}`);
}

function viewEntry(machine: Machine, storage: Storage, index: number): EntryView {
  const address = storage.addressOf(index);
  const { symbols } = machine.program.executable;
  const size = storage.cache?.data.stride ?? machine.hierarchy.memory.blockSize;
  return {
    index,
    name: storage.nameOf(index),
    hex: hexOf(storage.array.copyOf(index)),
    address,
    symbol: address === undefined ? undefined : symbols.label(address),
    holds: address === undefined ? undefined : symbols.within(address, size),
    state: storage.stateOf(index),
    isConstant: isConstant(storage.array, index) || undefined,
  };
}

/** Main memory and the directory list only the pages that have been written. */
export function inspectEntries(machine: Machine, query: EntryQuery): EntryPage {
  const { site, core = 0, address, states = 'SMEOV' } = query;
  if (!machine.state.arrays.has(site)) throw new InputError(`there is no storage site "${site}"`);
  checkCore(machine, core);
  const storage = storageOf(machine, site, core);
  const { array, cache, isByBlock } = storage;
  const entries: EntryView[] = [];
  let index = query.first ?? 0;
  if (address && (cache || isByBlock)) {
    index = storage.entryOf(addressIn(machine, site, address));
    if (index >= 0) entries.push(viewEntry(machine, storage, index++));
    if (cache) return { width: array.width, entries };
  }
  // A cache's valid lines need not lie in pages that have been written.
  const listed = cache?.states ?? array;
  for (index = listed.nextPresent(index); index >= 0; index = listed.nextPresent(index + 1)) {
    if (cache && !states.includes(storage.stateOf(index) ?? '')) continue;
    if (entries.length >= Math.min(query.count ?? 64, MOST_ENTRIES))
      return { width: array.width, entries, next: index };
    entries.push(viewEntry(machine, storage, index));
  }
  return { width: array.width, entries };
}

export function inspectCores({ cores, program, hierarchy, roleOf }: Machine): CoreView[] {
  const { dead } = hierarchy.fabric;
  return cores.map(({ id, progress, hart }) => ({
    status: progress.status,
    pc: hart.pc[0] >>> 0,
    symbol: program.executable.symbols.label(hart.pc[0]),
    hasLostCaches: dead.caches.includes(id),
    hasLostMemory: dead.homes.includes(id),
    role: roleOf(id),
    hart: /^(spare|retired)?$/.test(roleOf(id) ?? '') ? undefined : hart.id,
  }));
}

/** The instructions from a core's pc on: from its instruction cache where that has them, else from memory. */
export function inspectCode(machine: Machine, core: number, count = 16): InstructionView[] {
  checkCore(machine, core);
  const { symbols } = machine.program.executable;
  const { cache } = machine.hierarchy.nodes[core].instructions;
  const { memory } = machine.hierarchy;
  const halfword = (address: number): number => {
    const slot = cache.find(address);
    const [array, entry] = slot < 0 ? [memory.blocks, memory.entryOf(address)] : [cache.data, slot];
    return array.field(entry, 8 * (address % array.stride), 16);
  };
  const instructions: InstructionView[] = [];
  let address = (machine.cores[core].hart.pc[0] & ~1) >>> 0;
  while (instructions.length < count && machine.map.contains(address, 4)) {
    const word = halfword(address) | (halfword(address + 2) << 16);
    const text = disassemble(word, address, (target) => symbols.describe(target));
    instructions.push({ address, symbol: symbols.label(address), text, remark: machine.remarkOn(address) });
    address += isCompressed(word) ? 2 : 4;
  }
  return instructions;
}
