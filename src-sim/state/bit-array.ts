/** A hardware array: `entries` rows of `width` bits, each of which can be inspected, protected and flipped. */
import type { Tracer } from './tracer.ts';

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
  tracer: Tracer | undefined = undefined;
  /**
   * How a tracer learns of the array's uses: from its methods and its owner; from `reading` and `written` as well,
   * where the owner announces every access to watchers; or not at all, because someone holds the bytes and reports nothing.
   */
  tracing: 'methods' | 'watchers' | 'none' = 'methods';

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
  protected abstract findPresent(entry: number): number;
  /** The hardware's size in bits. */
  abstract get bits(): number;

  /** The first entry from `entry` on that has storage, or -1. */
  nextPresent(entry: number): number {
    const found = this.findPresent(entry);
    // A flip in one of the entries passed over would have given it storage.
    if (found !== entry) this.tracer?.usedEntries(entry, found < 0 ? this.entries : found);
    return found;
  }

  /** The storage that holds bytes `from` to `to` of an entry. Use only those bytes, and do not keep it. */
  readable(entry: number, from = 0, to = this.stride): Uint8Array {
    this.tracer?.used(entry, 8 * from, 8 * to);
    return this.pageToRead(entry).bytes;
  }

  /** As `readable`, for a caller that also changes the bytes. */
  writable(entry: number, from = 0, to = this.stride): Uint8Array {
    this.tracer?.used(entry, 8 * from, 8 * to);
    return this.pageToWrite(entry).bytes;
  }

  /** The same, for an owner that itself tells the tracer which bits it uses and replaces. */
  untraced(entry: number, isForWriting: boolean): Uint8Array {
    return (isForWriting ? this.pageToWrite(entry) : this.pageToRead(entry)).bytes;
  }

  /** An unsigned field of up to 32 bits, from any bit of an entry, out of the watchers' sight. */
  field(entry: number, bit: number, length: number): number {
    const value = this.untracedField(entry, bit, length);
    this.tracer?.used(entry, bit, bit + length);
    return value;
  }

  /** Stores the low `length` bits of `value`, as a register of that width would. */
  setField(entry: number, bit: number, length: number, value: number): void {
    const change = (this.untracedField(entry, bit, length) ^ value) & (-1 >>> (32 - length));
    this.tracer?.replaced(entry, bit, bit + length);
    if (change === 0 || length === 0) return;
    const { bytes } = this.pageToWrite(entry);
    let at = this.offsetOf(entry) + (bit >> 3);
    bytes[at] ^= change << (bit & 7);
    for (let rest = change >>> (8 - (bit & 7)); rest !== 0; rest >>>= 8) bytes[++at] ^= rest;
  }

  flip(entry: number, bit: number): void {
    if (bit >>> 0 >= this.width) this.refuseField(bit, 1);
    this.pageToWrite(entry).bytes[this.offsetOf(entry) + (bit >> 3)] ^= 1 << (bit & 7);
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
    this.checkBytes(from, length);
    this.reading(entry, from, from + length);
    const bytes = this.readable(entry, from, from + length);
    const start = this.offsetOf(entry) + from;
    for (let i = 0; i < length; i++) target[at + i] = bytes[start + i];
  }

  write(entry: number, from: number, length: number, source: Uint8Array, at = 0): void {
    this.checkBytes(from, length);
    this.writing(entry, from, from + length);
    this.tracer?.replaced(entry, 8 * from, 8 * (from + length));
    const { bytes } = this.pageToWrite(entry);
    const start = this.offsetOf(entry) + from;
    for (let i = 0; i < length; i++) bytes[start + i] = source[at + i];
    this.written(entry, from, from + length);
  }

  /** As `read`, for a whole entry of up to 32 bits. */
  get(entry: number): number {
    if (this.stride > 4) this.refuseField(0, this.width);
    this.reading(entry);
    this.tracer?.used(entry, 0, this.width);
    const page = this.pageToRead(entry);
    return this.stride === 1 ? page.bytes[this.offsetOf(entry)] : page.words[this.offsetOf(entry) >> 2] >>> 0;
  }

  set(entry: number, value: number): void {
    if (this.stride > 4) this.refuseField(0, this.width);
    this.tracer?.replaced(entry, 0, this.width);
    const page = this.pageToWrite(entry);
    const bits = value & (-1 >>> (32 - this.width));
    if (this.stride === 1) page.bytes[this.offsetOf(entry)] = bits;
    else page.words[this.offsetOf(entry) >> 2] = bits;
    this.written(entry);
  }

  /** The entries in which any bit is set, out of the watchers' sight. */
  occupied(): number[] {
    this.tracer?.usedEntries(0, this.entries);
    return this.untracedOccupied();
  }

  /** Zeroes an entry, out of the watchers' sight. */
  erase(entry: number): void {
    this.tracer?.replaced(entry, 0, this.width);
    this.pageToWrite(entry).bytes.fill(0, this.offsetOf(entry), this.offsetOf(entry) + this.stride);
  }

  /** The machine zeroes every entry. Watchers see all of them written, so that their check bits are made afresh. */
  clear(): void {
    this.tracer?.replacedAll();
    for (const entry of this.untracedOccupied()) this.erase(entry);
    if (this.watchers.length === 0) return;
    for (let entry = this.findPresent(0); entry >= 0; entry = this.findPresent(entry + 1))
      this.written(entry);
  }

  /** As `read`, for lines and blocks: enough whole words from byte `from` on to fill `target`. */
  readWords(entry: number, from: number, target: Int32Array): void {
    const { length } = target;
    this.checkWords(from, length);
    this.reading(entry, from, from + 4 * length);
    this.tracer?.copiedOut(entry, 8 * from, 8 * from + 32 * length);
    const { words } = this.pageToRead(entry);
    const start = (this.offsetOf(entry) + from) >> 2;
    for (let i = 0; i < length; i++) target[i] = words[(start + i) | 0];
  }

  writeWords(entry: number, from: number, source: Int32Array): void {
    const { length } = source;
    this.checkWords(from, length);
    this.writing(entry, from, from + 4 * length);
    this.tracer?.copiedIn(entry, 8 * from, 8 * from + 32 * length);
    const { words } = this.pageToWrite(entry);
    const start = (this.offsetOf(entry) + from) >> 2;
    for (let i = 0; i < length; i++) words[(start + i) | 0] = source[i];
    this.written(entry, from, from + 4 * length);
  }

  private untracedField(entry: number, bit: number, length: number): number {
    if (length >>> 0 > 32 || bit < 0 || bit + length > this.width) this.refuseField(bit, length);
    if (length === 0) return 0;
    const { bytes } = this.pageToRead(entry);
    const first = this.offsetOf(entry) + (bit >> 3);
    let value = bytes[first] >>> (bit & 7);
    for (let done = 8 - (bit & 7), at = first + 1; done < length; done += 8) value |= bytes[at++] << done;
    return (value & (-1 >>> (32 - length))) >>> 0;
  }

  private untracedOccupied(): number[] {
    const { stride } = this;
    const found: number[] = [];
    for (let first = this.findPresent(0); first >= 0;) {
      const { bytes, words } = this.pageToRead(first);
      for (let at = 0; at < bytes.length;) {
        if ((at & 3) === 0 && at + 4 <= bytes.length && words[at >> 2] === 0) at += 4;
        else if (bytes[at] === 0) at++;
        else at = (found[found.push(first + ((at / stride) | 0)) - 1] - first + 1) * stride;
      }
      first = this.findPresent(first + bytes.length / stride);
    }
    return found;
  }

  private checkBytes(from: number, length: number): void {
    if (from < 0 || from + length > this.stride)
      this.refuse(`bytes ${from} to ${from + length - 1} lie outside them`);
  }

  private checkWords(from: number, length: number): void {
    if (from & 3) this.refuse(`no word starts at byte ${from}`);
    this.checkBytes(from, 4 * length);
  }

  private refuseField(bit: number, length: number): never {
    this.refuse(
      length >>> 0 > 32
        ? `one access takes 0 to 32 bits, not ${length}; use several fields, or read and write`
        : `bits ${bit} to ${bit + length - 1} lie outside them`,
    );
  }

  /** Such an access is a mistake in the code that makes it. No fault can lead to one. */
  private refuse(why: string): never {
    throw new RangeError(`The entries of ${this.name} have ${this.width} bits: ${why}`);
  }
}

export class DenseArray extends BitArray {
  /** The storage itself, for the state registry, and for an owner that reports each of its uses to the tracer. */
  readonly rawBytes: Uint8Array;
  private readonly page: Page;

  /** `spare` bytes follow in the same buffer, and are not part of the array. */
  constructor(declaration: ArrayDeclaration, spare = 0) {
    super(declaration);
    const length = this.entries * this.stride;
    this.rawBytes = new Uint8Array(new ArrayBuffer(length + spare), 0, length);
    this.page = new Page(this.rawBytes);
  }

  /** The storage itself. Uses made through it cannot be seen, so a census then counts every bit of the array as live. */
  get bytes(): Uint8Array {
    this.tracing = 'none';
    return this.rawBytes;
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

  protected findPresent(entry: number): number {
    return entry < this.entries ? entry : -1;
  }

  get bits(): number {
    return this.entries * this.width;
  }
}
