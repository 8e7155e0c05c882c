/** A cache's tags in test mode: no data, no purging, and at most one fault. */

export interface TagShape {
  sets: number;
  ways: number;
  bits: number;
}

/**
 * `stuck`: the cell holds `value`. `transition`: it cannot change to `value`. `retention`: a pause leaves it at `value`.
 * `coupling`: it is forced to `value` while cell `other` of its tag holds `when`. `pattern`: likewise while its two
 * neighbours hold the two bits of `when`. `alias`: selecting its set selects set `other` as well.
 */
export const TAG_FAULTS = ['stuck', 'transition', 'coupling', 'pattern', 'retention', 'alias'] as const;

export interface TagFault {
  kind: (typeof TAG_FAULTS)[number];
  set: number;
  way: number;
  bit: number;
  value: number;
  other: number;
  when: number;
}

export class TagArray {
  accesses = 0;
  /** A refill did not read back, or several ways matched. */
  isFlagged = false;
  readonly tags: Uint32Array;
  /** When each tag was last used; 0 while it is invalid. */
  private readonly used: Float64Array;

  constructor(
    readonly shape: TagShape,
    private readonly fault?: TagFault,
  ) {
    this.tags = new Uint32Array(shape.sets * shape.ways);
    this.used = new Float64Array(this.tags.length);
  }

  /** Returns whether it hit. A miss writes the tag into way `victim`, or else into the least recently used. */
  access(set: number, tag: number, victim?: number): boolean {
    const { ways } = this.shape;
    this.accesses++;
    const lines = this.match(set, tag);
    if (lines !== 0) {
      this.isFlagged ||= (lines & (lines - 1)) !== 0;
      const slot = set * ways + 31 - Math.clz32(lines);
      if (this.used[slot] > 0) this.used[slot] = this.accesses;
      return true;
    }
    let way = victim ?? 0;
    for (let other = 1; victim === undefined && other < ways; other++)
      if (this.used[set * ways + other] < this.used[set * ways + way]) way = other;
    for (const row of this.rowsOf(set)) this.write(row, way, tag);
    this.isFlagged ||= this.tags[set * ways + way] !== tag;
    return false;
  }

  invalidate(set: number, way: number): void {
    for (const row of this.rowsOf(set)) this.used[row * this.shape.ways + way] = 0;
  }

  /** Long enough for a weak cell to lose its charge. */
  pause(): void {
    const { fault } = this;
    if (fault?.kind === 'retention') this.force(fault);
  }

  private rowsOf(set: number): number[] {
    const { fault } = this;
    return fault?.kind === 'alias' && fault.set === set ? [set, fault.other] : [set];
  }

  /** A bit for each way. Rows that are selected together share the ways' match lines. */
  private match(set: number, tag: number): number {
    const { ways } = this.shape;
    let lines = 0;
    for (const row of this.rowsOf(set))
      for (let way = 0; way < ways; way++)
        if (this.tags[row * ways + way] === tag && this.used[row * ways + way] > 0) lines |= 1 << way;
    return lines;
  }

  private write(set: number, way: number, tag: number): void {
    const { fault } = this;
    const slot = set * this.shape.ways + way;
    const old = this.tags[slot];
    this.tags[slot] = tag;
    this.used[slot] = this.accesses;
    if (fault?.set !== set || fault.way !== way) return;
    const { kind, bit, value, other, when } = fault;
    const cell = (place: number): number => (tag >>> place) & 1;
    if (kind === 'transition' && ((old >>> bit) & 1) !== value) this.force({ ...fault, value: 1 - value });
    const isForced =
      kind === 'stuck' ||
      (kind === 'coupling' && cell(other) === when) ||
      (kind === 'pattern' && cell(bit - 1) + 2 * cell(bit + 1) === when);
    if (isForced) this.force(fault);
  }

  private force({ set, way, bit, value }: TagFault): void {
    const slot = set * this.shape.ways + way;
    this.tags[slot] = (this.tags[slot] & ~(1 << bit)) | (value << bit);
  }
}
