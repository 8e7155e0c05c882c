/** The bits of one directory entry. */
export interface EntryBits {
  field(bit: number, length: number): number;
  setField(bit: number, length: number, value: number): void;
}

/** A way to record a block's sharers from bit 0 of its entry. All zeros means none. It may name too many, never too few. */
export interface Sharers {
  readonly width: number;
  /** The first sharer from `node` on, or -1. */
  next(node: number): number;
  add(node: number): void;
  remove(node: number): void;
}

function nextBit(bits: EntryBits, from: number, end: number): number {
  for (let bit = from; bit < end; bit += 16) {
    const some = bits.field(bit, Math.min(16, end - bit));
    if (some !== 0) return bit + 31 - Math.clz32(some & -some);
  }
  return -1;
}

export function clearBits(bits: EntryBits, count: number): void {
  for (let bit = 0; bit < count; bit += 16) bits.setField(bit, Math.min(16, count - bit), 0);
}

/** One bit a node. */
export class ExactSharers implements Sharers {
  constructor(
    private readonly bits: EntryBits,
    readonly width: number,
  ) {}

  next(node: number): number {
    return nextBit(this.bits, node, this.width);
  }

  /** A corrupt message can name a node that does not exist, and so has no bit. */
  add(node: number): void {
    if (node < this.width) this.bits.setField(node, 1, 1);
  }

  remove(node: number): void {
    if (node < this.width) this.bits.setField(node, 1, 0);
  }
}

/**
 * As in the SGI Origin: `size` bits hold node numbers until they overflow, and then one bit for each group of
 * consecutive nodes. A count follows them; one past the number of pointers marks the vector.
 */
export class CoarseSharers implements Sharers {
  readonly width: number;
  private readonly pointerBits: number;
  private readonly capacity: number;
  private readonly group: number;

  constructor(
    private readonly bits: EntryBits,
    private readonly nodes: number,
    private readonly size: number,
  ) {
    this.pointerBits = Math.ceil(Math.log2(nodes));
    this.capacity = Math.floor(size / this.pointerBits);
    this.group = Math.ceil(nodes / size);
    this.width = size + Math.ceil(Math.log2(this.capacity + 2));
  }

  next(node: number): number {
    const pointers = this.pointers();
    if (pointers) {
      const first = Math.min(...pointers.filter((pointer) => pointer >= node));
      return first === Infinity ? -1 : first;
    }
    const bit = nextBit(this.bits, Math.floor(node / this.group), this.size);
    const first = Math.max(node, bit * this.group);
    return bit >= 0 && first < this.nodes ? first : -1;
  }

  add(node: number): void {
    const pointers = this.pointers();
    if (pointers) this.record([...new Set([...pointers, node])]);
    else this.mark(node);
  }

  /** A group's bit stays, since another of its nodes may share the block. */
  remove(node: number): void {
    const pointers = this.pointers();
    if (pointers) this.record(pointers.filter((pointer) => pointer !== node));
  }

  private pointers(): number[] | undefined {
    const { bits, size, pointerBits } = this;
    const length = bits.field(size, this.width - size);
    return length > this.capacity
      ? undefined
      : Array.from({ length }, (_, i) => bits.field(i * pointerBits, pointerBits));
  }

  private record(nodes: number[]): void {
    const { bits, size, pointerBits } = this;
    clearBits(bits, size);
    bits.setField(size, this.width - size, nodes.length);
    if (nodes.length > this.capacity) nodes.forEach((node) => this.mark(node));
    else nodes.forEach((node, i) => bits.setField(i * pointerBits, pointerBits, node));
  }

  private mark(node: number): void {
    if (node < this.nodes) this.bits.setField(Math.floor(node / this.group), 1, 1);
  }
}
