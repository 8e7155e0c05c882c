/** Variable-length numbers, and the tables of recent values that they can be relative to (section 4.3). */

const TABLE_ENTRIES = 8;
/** A table's values, and then the order in which they were used: four bits each, the newest lowest. */
export const TABLE_WORDS = TABLE_ENTRIES + 1;
const UNUSED_ORDER = 0x76543210;

/** Bytes for a magnitude, with `room` bits for it in the first. */
export function lengthOf(value: number, room = 6): number {
  const bits = 32 - Math.clz32(Math.abs(value));
  return bits <= room ? 1 : 1 + Math.ceil((bits - room) / 7);
}

/** Each byte starts with a bit that says another follows. The first then has the sign, and `tag` above its `room`. */
export function putNumber(bytes: number[], value: number, room = 6, tag = 0): void {
  const magnitude = Math.abs(value);
  let rest = magnitude >>> room;
  bytes.push((rest ? 0x80 : 0) | (value < 0 ? 0x40 : 0) | (tag << room) | (magnitude & ((1 << room) - 1)));
  for (; rest > 0; rest >>>= 7) bytes.push((rest > 0x7f ? 0x80 : 0) | (rest & 0x7f));
}

export class Reader {
  at = 0;
  /** Of the last number. */
  tag = 0;

  constructor(public bytes: ArrayLike<number>) {}

  /** Past the end it reads zeros. */
  byte(): number {
    return this.bytes[this.at++] ?? 0;
  }

  number(room = 6): number {
    const first = this.byte();
    let magnitude = first & ((1 << room) - 1);
    for (let shift = room, byte = first; byte & 0x80; shift += 7)
      magnitude |= ((byte = this.byte()) & 0x7f) << shift;
    this.tag = (first & 0x3f) >> room;
    return (first & 0x40 ? -magnitude : magnitude) | 0;
  }
}

/** One table within an array of them. Sender and home change theirs alike. */
export class History {
  private at = 0;

  constructor(private readonly words: Int32Array) {}

  select(table: number): this {
    this.at = table * TABLE_WORDS;
    return this;
  }

  lengthOf(value: number): number {
    return lengthOf((value - this.words[this.at + this.nearest(value)]) | 0, 3);
  }

  /** The index of the nearest value, and the difference from it. */
  put(bytes: number[], value: number): void {
    const index = this.nearest(value);
    const difference = (value - this.words[this.at + index]) | 0;
    putNumber(bytes, difference, 3, index);
    this.use(index, value, difference);
  }

  take(reader: Reader): number {
    const difference = reader.number(3);
    const value = (this.words[this.at + reader.tag] + difference) | 0;
    this.use(reader.tag, value, difference);
    return value;
  }

  private nearest(value: number): number {
    let best = 0;
    let least = Infinity;
    for (let index = 0; index < TABLE_ENTRIES; index++) {
      const distance = Math.abs((value - this.words[this.at + index]) | 0);
      if (distance >= least) continue;
      best = index;
      least = distance;
    }
    return best;
  }

  /** A value that its coding fails to halve replaces the entry used longest ago. */
  private use(nearest: number, value: number, difference: number): void {
    const { words, at } = this;
    const order = words[at + TABLE_ENTRIES] ^ UNUSED_ORDER;
    const isNew = lengthOf(difference, 3) > 2;
    const index = isNew ? (order >>> 28) & 7 : nearest;
    if (isNew) words[at + index] = value;
    let shift = 0;
    while (shift < 28 && ((order >>> shift) & 7) !== index) shift += 4;
    const newer = (1 << shift) - 1;
    words[at + TABLE_ENTRIES] = ((order & (~newer << 4)) | ((order & newer) << 4) | index) ^ UNUSED_ORDER;
  }
}
