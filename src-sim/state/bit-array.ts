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
  /** For a recovery scheme's logs and saved state: the part of its node that holds it, and with which it is lost. */
  housing?: 'processor' | 'memory';
}

/**
 * Sees the machine's own accesses to an array, as a check circuit on its ports would. `from` and `to` are byte
 * offsets within the entry. Faults and the inspector go around watchers.
 */
export interface Watcher {
  /** On registers: it need not see instructions' own accesses, so the core does not slow down to show them. */
  readonly isPassive?: boolean;
  /** Before the bits are used. It may repair them. */
  reading(entry: number, from: number, to: number): void;
  /** Before the bits are replaced. */
  writing(entry: number, from: number, to: number): void;
  written(entry: number, from: number, to: number): void;
  /** True if reading this entry would have no effect. The machine may then skip `reading` until some bit changes. */
  isQuiet(entry: number): boolean;
}

/** A run of storage, by byte and by word. */
export class Page {
  readonly words: Int32Array;

  constructor(
    readonly bytes: Uint8Array,
    /** Who may write to it. */
    readonly owner?: object,
  ) {
    this.words = new Int32Array(bytes.buffer, 0, bytes.length >> 2);
  }
}

/** Bit b of an entry is bit b % 8 of its byte b / 8. */
export abstract class BitArray {
  readonly name: string;
  readonly help: string;
  readonly core: number | undefined;
  readonly entries: number;
  readonly width: number;
  readonly housing: ArrayDeclaration['housing'];
  /** Bytes from one entry to the next. Entries of up to 32 bits suit a typed array of their own. */
  readonly stride: number;
  /** Replace the list, and do not edit it: a watcher may be added or removed during an access. */
  watchers: readonly Watcher[] = [];

  constructor({ name, help, core, entries, width, housing }: ArrayDeclaration) {
    this.housing = housing;
    this.name = name;
    this.help = help;
    this.core = core;
    this.entries = entries;
    this.width = width;
    this.stride = width <= 8 ? 1 : 4 * Math.ceil(width / 32);
  }

  /** The storage that holds an entry, which starts at `offsetOf(entry)`. */
  protected abstract pageToRead(entry: number): Page;
  protected abstract pageToWrite(entry: number): Page;
  abstract offsetOf(entry: number): number;
  /** The first entry from `entry` on that has storage, or -1. */
  abstract nextPresent(entry: number): number;
  /** The hardware's size in bits. */
  abstract get bits(): number;

  readable(entry: number): Uint8Array {
    return this.pageToRead(entry).bytes;
  }

  writable(entry: number): Uint8Array {
    return this.pageToWrite(entry).bytes;
  }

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
    const bytes = this.readable(entry);
    const start = this.offsetOf(entry) + from;
    for (let i = 0; i < length; i++) target[at + i] = bytes[start + i];
  }

  write(entry: number, from: number, length: number, source: Uint8Array, at = 0): void {
    this.writing(entry, from, from + length);
    const bytes = this.writable(entry);
    const start = this.offsetOf(entry) + from;
    for (let i = 0; i < length; i++) bytes[start + i] = source[at + i];
    this.written(entry, from, from + length);
  }

  /** As `read`, for a whole entry of up to 32 bits. */
  get(entry: number): number {
    this.reading(entry);
    const page = this.pageToRead(entry);
    return this.stride === 1 ? page.bytes[this.offsetOf(entry)] : page.words[this.offsetOf(entry) >> 2] >>> 0;
  }

  set(entry: number, value: number): void {
    const page = this.pageToWrite(entry);
    const bits = value & (-1 >>> (32 - this.width));
    if (this.stride === 1) page.bytes[this.offsetOf(entry)] = bits;
    else page.words[this.offsetOf(entry) >> 2] = bits;
    this.written(entry);
  }

  /** The entries in which any bit is set, out of the watchers' sight. */
  occupied(): number[] {
    const { stride } = this;
    const found: number[] = [];
    for (let first = this.nextPresent(0); first >= 0;) {
      const { bytes, words } = this.pageToRead(first);
      for (let at = 0; at < bytes.length;) {
        if ((at & 3) === 0 && at + 4 <= bytes.length && words[at >> 2] === 0) at += 4;
        else if (bytes[at] === 0) at++;
        else at = (found[found.push(first + ((at / stride) | 0)) - 1] - first + 1) * stride;
      }
      first = this.nextPresent(first + bytes.length / stride);
    }
    return found;
  }

  /** Zeroes an entry, out of the watchers' sight. */
  erase(entry: number): void {
    this.writable(entry).fill(0, this.offsetOf(entry), this.offsetOf(entry) + this.stride);
  }

  /** The machine zeroes every entry. Watchers see all of them written, so that their check bits are made afresh. */
  clear(): void {
    for (const entry of this.occupied()) this.erase(entry);
    if (this.watchers.length === 0) return;
    for (let entry = this.nextPresent(0); entry >= 0; entry = this.nextPresent(entry + 1))
      this.written(entry);
  }

  /** As `read`, for lines and blocks: enough whole words from byte `from` on to fill `target`. */
  readWords(entry: number, from: number, target: Int32Array): void {
    const { length } = target;
    this.reading(entry, from, from + 4 * length);
    const { words } = this.pageToRead(entry);
    const start = (this.offsetOf(entry) + from) >> 2;
    for (let i = 0; i < length; i++) target[i] = words[(start + i) | 0];
  }

  writeWords(entry: number, from: number, source: Int32Array): void {
    const { length } = source;
    this.writing(entry, from, from + 4 * length);
    const { words } = this.pageToWrite(entry);
    const start = (this.offsetOf(entry) + from) >> 2;
    for (let i = 0; i < length; i++) words[(start + i) | 0] = source[i];
    this.written(entry, from, from + 4 * length);
  }
}

export class DenseArray extends BitArray {
  readonly bytes: Uint8Array;
  private readonly page: Page;

  /** `spare` bytes follow in the same buffer, and are not part of the array. */
  constructor(declaration: ArrayDeclaration, spare = 0) {
    super(declaration);
    const length = this.entries * this.stride;
    this.bytes = new Uint8Array(new ArrayBuffer(length + spare), 0, length);
    this.page = new Page(this.bytes);
  }

  protected pageToRead(): Page {
    return this.page;
  }

  protected pageToWrite(): Page {
    return this.page;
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
