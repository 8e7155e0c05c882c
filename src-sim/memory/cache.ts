import type { DenseArray } from '../state/bit-array.ts';
import type { StateRegistry } from '../state/registry.ts';
import { LineState, type Protocol } from './protocol.ts';

export interface CacheDeclaration {
  /** The prefix of its fault sites, such as `l1d`. */
  name: string;
  title: string;
  core: number;
  shape: { size: number; ways: number; line: number };
  protocol: Protocol;
}

/** The integers that `Cache.shortcuts` holds for each set. */
export const enum Shortcut {
  /** The address of the block that may be read, or `None`. */
  Read,
  Write,
  /** Added to an address in the block, gives its place in the data array. */
  Delta,
  Size = 4,
  None = -1,
}

/** A set-associative cache's tags, states and bytes. A slot is one line: set × ways + way. */
export class Cache {
  readonly name: string;
  readonly line: number;
  readonly lineBits: number;
  readonly ways: number;
  readonly setMask: number;
  readonly protocol: Protocol;
  readonly data: DenseArray;
  readonly tags: DenseArray;
  readonly states: DenseArray;
  readonly view: DataView;
  /**
   * For each set, the outcome of its last lookup, if repeating that lookup would change nothing. The interpreter
   * hits through these. They are derived from the arrays and dropped whenever those change.
   */
  readonly shortcuts: Int32Array;
  private readonly tagShift: number;
  private readonly tagOf: Uint8Array | Int32Array;
  /** For each slot, the count of uses at its last use. */
  private readonly lastUse: Float64Array;
  private readonly uses: Float64Array;

  constructor(state: StateRegistry, { name, title, core, shape, protocol }: CacheDeclaration) {
    const entries = shape.size / shape.line;
    const sets = entries / shape.ways;
    this.name = name;
    this.line = shape.line;
    this.lineBits = Math.log2(shape.line);
    this.ways = shape.ways;
    this.setMask = sets - 1;
    this.protocol = protocol;
    this.tagShift = this.lineBits + Math.log2(sets);
    const declare = (part: string, width: number, help: string): DenseArray =>
      state.array({ name: `${name}.${part}`, core, entries, width, help: `${help} of each ${title} line.` });
    this.data = declare('data', 8 * shape.line, 'The bytes');
    this.tags = declare('tag', 32 - this.tagShift, 'The address tag');
    this.states = declare(
      'state',
      protocol.bits,
      protocol.bits > 1 ? 'The coherence state' : 'The valid bit',
    );
    this.view = new DataView(this.data.bytes.buffer);
    this.tagOf = this.tags.stride === 1 ? this.tags.bytes : new Int32Array(this.tags.bytes.buffer);
    this.lastUse = state.numbers(`${name} recency ${core}`, new Float64Array(entries));
    this.uses = state.numbers(`${name} uses ${core}`, new Float64Array(sets));
    this.shortcuts = new Int32Array(sets * Shortcut.Size).fill(Shortcut.None);
    state.onOutsideChange(() => this.shortcuts.fill(Shortcut.None));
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
    return this.find(address);
  }

  /** As `lookup`, out of the watchers' sight. If a fault has made two ways match, the lower one answers. */
  find(address: number): number {
    const tag = address >>> this.tagShift;
    const first = this.setOf(address) * this.ways;
    for (let slot = first; slot < first + this.ways; slot++) {
      if (this.tagOf[slot] === tag && this.stateAt(slot) !== LineState.Invalid) return slot;
    }
    return -1;
  }

  stateAt(slot: number): LineState {
    return this.protocol.stateOf[this.states.bytes[slot]];
  }

  /** The address that a slot's stored tag spells. */
  addressAt(slot: number): number {
    return (this.tagOf[slot] << this.tagShift) | (((slot / this.ways) | 0) << this.lineBits);
  }

  setState(slot: number, state: LineState): void {
    this.dropShortcut(slot);
    this.states.bytes[slot] = this.protocol.codeOf[state];
    this.states.written(slot);
  }

  setTag(slot: number, address: number): void {
    this.dropShortcut(slot);
    this.tagOf[slot] = address >>> this.tagShift;
    this.tags.written(slot);
  }

  /** An invalid way if there is one, else the least recently used. */
  victimFor(address: number): number {
    const first = this.setOf(address) * this.ways;
    let victim = first;
    for (let slot = first; slot < first + this.ways; slot++) {
      if (this.stateAt(slot) === LineState.Invalid) return slot;
      if (this.lastUse[slot] < this.lastUse[victim]) victim = slot;
    }
    return victim;
  }

  /** Makes a slot its set's most recently used, and opens the shortcuts to it that are safe. */
  use(slot: number, address: number, mayWrite: boolean): void {
    const set = this.setOf(address);
    // Using the newest line again leaves no trace, so it does not matter whether a hit takes the shortcut.
    if (this.lastUse[slot] !== this.uses[set] || this.uses[set] === 0) this.lastUse[slot] = ++this.uses[set];
    const block = this.blockOf(address);
    const at = set * Shortcut.Size;
    const isQuiet = this.shortcuts[at + Shortcut.Read] === block || this.isQuiet(set, slot);
    const isWritable =
      mayWrite && this.data.watchers.length === 0 && this.stateAt(slot) === LineState.Modified;
    this.shortcuts[at + Shortcut.Read] = isQuiet ? block : Shortcut.None;
    this.shortcuts[at + Shortcut.Write] = isQuiet && isWritable ? block : Shortcut.None;
    this.shortcuts[at + Shortcut.Delta] = (slot << this.lineBits) - block;
  }

  private isQuiet(set: number, slot: number): boolean {
    if (this.tags.watchers.length + this.states.watchers.length > 0) {
      for (let way = set * this.ways; way < (set + 1) * this.ways; way++) {
        if (!this.tags.isQuiet(way) || !this.states.isQuiet(way)) return false;
      }
    }
    return this.data.isQuiet(slot);
  }

  private setOf(address: number): number {
    return (address >>> this.lineBits) & this.setMask;
  }

  private dropShortcut(slot: number): void {
    const at = ((slot / this.ways) | 0) * Shortcut.Size;
    this.shortcuts[at + Shortcut.Read] = this.shortcuts[at + Shortcut.Write] = Shortcut.None;
  }
}
