import type { BitArray, DenseArray } from '../state/bit-array.ts';
import { mix } from '../state/random.ts';
import type { Context } from './context.ts';
import type { CacheShape } from './parameters.ts';
import { LineState, type Protocol } from './protocol.ts';
import { Replacement } from './replacement.ts';
import type { TagLogic } from './tag-logic.ts';

export interface CacheDeclaration {
  /** The prefix of its fault sites, such as `l1d`. */
  name: string;
  title: string;
  /** Absent for a shared cache. */
  core?: number;
  shape: CacheShape;
  protocol: Protocol;
  /** The interpreter reads it directly. Any other cache is paged, and costs the host what is used of it. */
  isFirstLevel?: boolean;
}

/** The integers that `Cache.shortcuts` holds for each set. */
export const enum Shortcut {
  /** The address of the block that may be read, or `None`. */
  Read,
  Write,
  /** Added to an address in the block, gives its place in the data array. */
  Delta,
  /** The same as `Read`, once an instruction cache's line has been found to hold what the program's file does. */
  Unchanged,
  Size,
  None = -1,
}

/** The accesses that have no shortcut, so that a scheme sees them. */
export const enum Guard {
  None,
  /** Until one has been let into the line, in its present state. */
  FirstStore,
  Stores,
  All,
}

const PAGE_LINES = 64;
export const LARGEST_ACCESS = 8;

/** A set-associative cache's tags, states and bytes. A slot is one line: set × ways + way. */
export class Cache {
  readonly name: string;
  readonly line: number;
  readonly lineBits: number;
  readonly ways: number;
  readonly setMask: number;
  readonly protocol: Protocol;
  readonly data: BitArray;
  readonly tags: DenseArray;
  readonly states: DenseArray;
  /** The data array of a first-level cache, and from `stagingAt` on room for the bytes of one access. */
  readonly view: DataView;
  readonly stagingAt: number;
  /**
   * For each set of a first-level cache, the outcome of its last lookup, if repeating that lookup would change
   * nothing. The interpreter hits through these. They are derived from the arrays and dropped whenever those change.
   */
  readonly shortcuts: Int32Array;
  /** When each line's bytes arrive. */
  readonly readyAt: Float64Array;
  /** When each line has arrived and the last store to it is done. It cannot be passed on before that. */
  readonly settledAt: Float64Array;
  /** 1 for a line that was prefetched and has not been used. */
  readonly prefetched: Uint8Array;
  /** Schemes' bits for each line. They move with it. */
  readonly notes: BitArray[] = [];
  guard = Guard.None;
  /** Loads that have no shortcut go to a scheme as well. */
  guardsLoads = false;
  /** 1 for a line of a first-level cache that `Guard.FirstStore` has let a store into. It is dropped with the shortcuts. */
  readonly isPassed: Uint8Array;
  /** Rates a slot for replacement; the lowest go first. */
  victimCost: ((slot: number) => number) | undefined = undefined;
  logic: TagLogic | undefined = undefined;
  readonly tagShift: number;
  private readonly tagOf: Uint8Array | Int32Array;
  private readonly stateCodes: Uint8Array;
  private readonly replacement: Replacement;

  constructor(
    { state, seed }: Pick<Context, 'state' | 'seed'>,
    { name, title, core, shape, protocol, isFirstLevel }: CacheDeclaration,
  ) {
    const entries = shape.size / shape.line;
    const sets = entries / shape.ways;
    const id = `${name} ${core ?? 'shared'}`;
    this.name = name;
    this.line = shape.line | 0;
    this.lineBits = Math.log2(shape.line) | 0;
    this.ways = shape.ways | 0;
    this.setMask = (sets - 1) | 0;
    this.protocol = protocol;
    this.tagShift = (this.lineBits + Math.log2(sets)) | 0;
    const part = (what: string, width: number, help: string): Parameters<typeof state.array>[0] => ({
      name: `${name}.${what}`,
      core,
      entries,
      width,
      help: `${help} of each ${title} line.`,
    });
    const data = part('data', 8 * shape.line, 'The bytes');
    this.data = isFirstLevel
      ? state.array(data, LARGEST_ACCESS)
      : state.sparse({ ...data, pageEntries: PAGE_LINES, installed: entries });
    this.tags = state.array(part('tag', 32 - this.tagShift, 'The address tag'));
    this.states = state.array(
      part('state', protocol.bits, protocol.bits > 1 ? 'The state' : 'The valid bit'),
    );
    this.view = new DataView(isFirstLevel ? this.data.readable(0).buffer : new ArrayBuffer(0));
    this.stagingAt = shape.size;
    this.tagOf = this.tags.stride === 1 ? this.tags.rawBytes : new Int32Array(this.tags.rawBytes.buffer);
    this.stateCodes = this.states.rawBytes;
    this.readyAt = state.numbers(`${id} arrivals`, new Float64Array(entries));
    this.settledAt = state.numbers(`${id} settling`, new Float64Array(entries));
    this.prefetched = state.numbers(`${id} prefetched`, new Uint8Array(entries));
    this.replacement = new Replacement(state, id, shape, mix(mix(seed) + (core ?? -1)));
    this.shortcuts = new Int32Array(isFirstLevel ? sets * Shortcut.Size : 0).fill(Shortcut.None);
    this.isPassed = new Uint8Array(isFirstLevel ? entries : 0);
    state.onOutsideChange(() => this.dropShortcuts());
  }

  get slots(): number {
    return this.data.entries;
  }

  blockOf(address: number): number {
    return address & -this.line;
  }

  /** The slot that holds an address, or -1. The hardware reads the tag and state of every way. */
  lookup(address: number): number {
    if (this.tags.watchers.length + this.states.watchers.length > 0) {
      const first = this.setOf(address) * this.ways;
      for (let slot = first; slot < first + this.ways; slot++) {
        this.tags.reading(slot);
        this.states.reading(slot);
      }
    }
    return this.logic ? this.logic.match(address) : this.find(address);
  }

  /** As `lookup`, out of the watchers' sight. If a fault has made two ways match, the lower one answers. */
  find(address: number): number {
    const tag = address >>> this.tagShift;
    const { ways, tagOf } = this;
    const first = this.setOf(address) * ways;
    if (this.tags.tracer !== undefined || this.states.tracer !== undefined) this.traceSearch(first);
    for (let slot = first; slot < first + ways; slot++) {
      if (tagOf[slot] === tag && this.stateAt(slot) !== LineState.Invalid) return slot;
    }
    return -1;
  }

  stateAt(slot: number): LineState {
    this.states.tracer?.used(slot, 0, this.states.width);
    return this.protocol.stateOf[this.stateCodes[slot]];
  }

  /** The address that a slot's stored tag spells. */
  addressAt(slot: number): number {
    this.tags.tracer?.used(slot, 0, this.tags.width);
    return (this.tagOf[slot] << this.tagShift) | (((slot / this.ways) | 0) << this.lineBits);
  }

  setState(slot: number, state: LineState): void {
    this.dropShortcut((slot / this.ways) | 0);
    if (slot < this.isPassed.length) this.isPassed[slot] = 0;
    this.states.tracer?.replaced(slot, 0, this.states.width);
    this.stateCodes[slot] = this.protocol.codeOf[state];
    this.states.written(slot);
  }

  /** Out of the watchers' sight. */
  validSlots(): number[] {
    return this.states.occupied().filter((slot) => this.stateAt(slot) !== LineState.Invalid);
  }

  /** As `validSlots`, in their sight: the hardware looks at every state, and at the tags of these. */
  scan(): number[] {
    this.readStates();
    const slots = this.validSlots();
    for (const slot of slots) this.tags.reading(slot);
    return slots;
  }

  readStates(): void {
    if (this.states.watchers.length > 0)
      for (let slot = 0; slot < this.slots; slot++) this.states.reading(slot);
  }

  /** Drops every line but those to keep. Where there are check bits, the tags and states of the rest are made afresh. */
  clear(keeps: (slot: number) => boolean = () => false): void {
    const isWatched = this.tags.watchers.length + this.states.watchers.length > 0;
    for (const slot of isWatched ? this.stateCodes.keys() : this.states.occupied()) {
      if (this.stateAt(slot) !== LineState.Invalid && keeps(slot)) continue;
      this.tags.set(slot, 0);
      this.setState(slot, LineState.Invalid);
    }
  }

  dropShortcuts(): void {
    this.shortcuts.fill(Shortcut.None);
    this.isPassed.fill(0);
  }

  /** Gives a slot a line whose bytes are in place from `time` on, or a new state for the line that it has. */
  install(slot: number, address: number, state: LineState, time: number): void {
    const set = (slot / this.ways) | 0;
    if (this.stateAt(slot) !== LineState.Invalid && this.addressAt(slot) === this.blockOf(address))
      this.replacement.used(set, slot);
    else this.replacement.filled(set, slot);
    this.tags.tracer?.replaced(slot, 0, this.tags.width);
    this.tagOf[slot] = address >>> this.tagShift;
    this.tags.written(slot);
    this.setState(slot, state);
    this.readyAt[slot] = this.settledAt[slot] = this.logic ? time + this.logic.installed() : time;
    this.prefetched[slot] = 0;
  }

  /** An invalid way if there is one; else the first to go among those that `cost` rates lowest. */
  victimFor(address: number, cost = this.victimCost): number {
    const set = this.setOf(address);
    let victim = set * this.ways;
    let least = Infinity;
    let lowest = Infinity;
    for (let slot = set * this.ways; slot < (set + 1) * this.ways; slot++) {
      if (this.logic && !this.logic.isUsable(slot)) continue;
      if (this.stateAt(slot) === LineState.Invalid) return slot;
      const price = cost ? cost(slot) : 0;
      const rank = this.replacement.rank(set, slot);
      if (price > least || (price === least && rank >= lowest)) continue;
      victim = slot;
      least = price;
      lowest = rank;
    }
    return victim;
  }

  touch(slot: number): void {
    const set = (slot / this.ways) | 0;
    if (this.replacement.used(set, slot)) this.dropShortcut(set);
  }

  /** Touches a slot of a first-level cache, and opens the shortcuts to it that are safe. */
  use(slot: number, address: number, mayWrite: boolean): void {
    const isQuiet = this.hasShortcut(address, Shortcut.Read) || this.isQuiet(this.setOf(address), slot);
    const isOpen =
      this.guard === Guard.None || (this.guard === Guard.FirstStore && this.isPassed[slot] === 1);
    const isWritable =
      mayWrite && isOpen && this.data.watchers.length === 0 && this.stateAt(slot) === LineState.Modified;
    this.open(slot, address, isQuiet, isQuiet && isWritable);
  }

  /** The same, for a caller that knows which are safe. */
  open(slot: number, address: number, toReads: boolean, toWrites: boolean): void {
    const { shortcuts } = this;
    const set = this.setOf(address);
    const block = this.blockOf(address);
    const at = set * Shortcut.Size;
    this.replacement.used(set, slot);
    if (shortcuts[at + Shortcut.Read] !== block) shortcuts[at + Shortcut.Unchanged] = Shortcut.None;
    shortcuts[at + Shortcut.Read] = toReads ? block : Shortcut.None;
    shortcuts[at + Shortcut.Write] = toWrites ? block : Shortcut.None;
    shortcuts[at + Shortcut.Delta] = (slot << this.lineBits) - block;
  }

  /** No scheme or fault has a part in its accesses. */
  get isPlain(): boolean {
    const watchers = this.tags.watchers.length + this.states.watchers.length + this.data.watchers.length;
    return watchers === 0 && this.guard === Guard.None && !this.logic;
  }

  hasShortcut(address: number, kind: Shortcut.Read | Shortcut.Write): boolean {
    return this.shortcuts[this.setOf(address) * Shortcut.Size + kind] === this.blockOf(address);
  }

  /** The place in `view` of an address that a slot holds. */
  offsetOf(slot: number, address: number): number {
    return (slot << this.lineBits) | (address & (this.line - 1));
  }

  /** Two bytes of a first-level cache, at `offset` in a slot's line, in sight of the watchers. */
  readHalfword(slot: number, offset: number): number {
    this.data.reading(slot, offset, offset + 2);
    this.data.tracer?.used(slot, 8 * offset, 8 * offset + 16);
    return this.view.getUint16((slot << this.lineBits) + offset, true);
  }

  /** The slot that an open shortcut to `address` leads to. */
  shortcutSlot(address: number): number {
    return (
      ((address + this.shortcuts[this.setOf(address) * Shortcut.Size + Shortcut.Delta]) | 0) >> this.lineBits
    );
  }

  /** A search of a set depends on the state of every way, and on the tags of the valid ways. */
  private traceSearch(first: number): void {
    for (let slot = first; slot < first + this.ways; slot++)
      if (this.stateAt(slot) !== LineState.Invalid) this.tags.tracer?.used(slot, 0, this.tags.width);
  }

  private isQuiet(set: number, slot: number): boolean {
    if (this.guard === Guard.All || (this.logic && !this.logic.isQuiet())) return false;
    if (this.tags.watchers.length + this.states.watchers.length > 0) {
      for (let way = set * this.ways; way < (set + 1) * this.ways; way++) {
        if (!this.tags.isQuiet(way) || !this.states.isQuiet(way)) return false;
      }
    }
    return this.data.isQuiet(slot) && this.stateAt(slot) !== LineState.Invalid;
  }

  private setOf(address: number): number {
    return (address >>> this.lineBits) & this.setMask;
  }

  private dropShortcut(set: number): void {
    const { shortcuts } = this;
    const at = set * Shortcut.Size;
    if (at < shortcuts.length)
      shortcuts[at + Shortcut.Read] =
        shortcuts[at + Shortcut.Write] =
        shortcuts[at + Shortcut.Unchanged] =
          Shortcut.None;
  }
}
