/** A hardware array: `entries` rows of `width` bits, each of which can be inspected, protected and flipped. */

export interface ArrayDeclaration {
  /** The fault site, such as `l1d.data`. */
  name: string;
  /** One sentence. */
  help: string;
  /** The core that owns it. Without one it belongs to the whole machine. */
  core?: number;
  entries: number;
  width: number;
}

/**
 * Sees the machine's own accesses to an array, as a check circuit on its ports would. `from` and `to` are byte
 * offsets within the entry. Faults and the inspector go around watchers.
 */
export interface Watcher {
  /** Before the bits are used. It may repair them. */
  reading(entry: number, from: number, to: number): void;
  /** Before the bits are replaced. */
  writing(entry: number, from: number, to: number): void;
  written(entry: number, from: number, to: number): void;
  /** True if reading this entry would have no effect. The machine may then skip `reading` until some bit changes. */
  isQuiet(entry: number): boolean;
}

function copyBytes(source: Uint8Array, from: number, target: Uint8Array, to: number, length: number): void {
  if (length === source.length && length >= 16) return target.set(source, to);
  for (let i = 0; i < length; i++) target[to + i] = source[from + i];
}

/** Bit b of an entry is bit b % 8 of its byte b / 8. */
export abstract class BitArray {
  readonly name: string;
  readonly help: string;
  readonly core: number | undefined;
  readonly entries: number;
  readonly width: number;
  /** Bytes from one entry to the next. Entries of up to 32 bits suit a typed array of their own. */
  readonly stride: number;
  /** Replace the list, and do not edit it: a watcher may be added or removed during an access. */
  watchers: readonly Watcher[] = [];

  constructor({ name, help, core, entries, width }: ArrayDeclaration) {
    this.name = name;
    this.help = help;
    this.core = core;
    this.entries = entries;
    this.width = width;
    this.stride = width <= 8 ? 1 : 4 * Math.ceil(width / 32);
  }

  /** The storage that holds an entry, which starts at `offsetOf(entry)`. */
  abstract readable(entry: number): Uint8Array;
  abstract writable(entry: number): Uint8Array;
  abstract offsetOf(entry: number): number;
  /** The first entry from `entry` on that has storage, or -1. */
  abstract nextPresent(entry: number): number;
  /** The hardware's size in bits. */
  abstract get bits(): number;

  /** Reads a field of up to 24 bits. */
  field(entry: number, bit: number, length: number): number {
    const bytes = this.readable(entry);
    const start = this.offsetOf(entry);
    let value = 0;
    for (let byte = (bit + length - 1) >> 3; byte >= bit >> 3; byte--)
      value = (value << 8) | bytes[start + byte];
    return (value >>> (bit & 7)) & ((1 << length) - 1);
  }

  setField(entry: number, bit: number, length: number, value: number): void {
    let change = (this.field(entry, bit, length) ^ value) << (bit & 7);
    if (change === 0) return;
    const bytes = this.writable(entry);
    for (let at = this.offsetOf(entry) + (bit >> 3); change !== 0; change >>>= 8) bytes[at++] ^= change;
  }

  flip(entry: number, bit: number): void {
    this.writable(entry)[this.offsetOf(entry) + (bit >> 3)] ^= 1 << (bit & 7);
  }

  copyOf(entry: number): Uint8Array {
    const start = this.offsetOf(entry);
    return this.readable(entry).slice(start, start + Math.ceil(this.width / 8));
  }

  reading(entry: number, from = 0, to = this.stride): void {
    const { watchers } = this;
    for (let i = 0; i < watchers.length; i++) watchers[i].reading(entry, from, to);
  }

  writing(entry: number, from = 0, to = this.stride): void {
    const { watchers } = this;
    for (let i = 0; i < watchers.length; i++) watchers[i].writing(entry, from, to);
  }

  written(entry: number, from = 0, to = this.stride): void {
    const { watchers } = this;
    for (let i = 0; i < watchers.length; i++) watchers[i].written(entry, from, to);
  }

  isQuiet(entry: number): boolean {
    for (let i = 0; i < this.watchers.length; i++) if (!this.watchers[i].isQuiet(entry)) return false;
    return true;
  }

  /** The machine reads `length` bytes of an entry, in sight of the watchers. */
  read(entry: number, from: number, length: number, target: Uint8Array, at = 0): void {
    this.reading(entry, from, from + length);
    copyBytes(this.readable(entry), this.offsetOf(entry) + from, target, at, length);
  }

  write(entry: number, from: number, length: number, source: Uint8Array, at = 0): void {
    this.writing(entry, from, from + length);
    copyBytes(source, at, this.writable(entry), this.offsetOf(entry) + from, length);
    this.written(entry, from, from + length);
  }
}

export class DenseArray extends BitArray {
  readonly bytes: Uint8Array;

  constructor(declaration: ArrayDeclaration) {
    super(declaration);
    this.bytes = new Uint8Array(this.entries * this.stride);
  }

  readable(): Uint8Array {
    return this.bytes;
  }

  writable(): Uint8Array {
    return this.bytes;
  }

  offsetOf(entry: number): number {
    return entry * this.stride;
  }

  nextPresent(entry: number): number {
    return entry < this.entries ? entry : -1;
  }

  get bits(): number {
    return this.entries * this.width;
  }
}
