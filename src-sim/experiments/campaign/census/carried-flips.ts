import type { LiveSink } from './lifetimes.ts';

/** Flips at cycles `from` up to `to` in an entry that holds the line at address `line`. `source` is a place in `sinks`. */
export interface Copied {
  source: number;
  core: number;
  entry: number;
  line: number;
  from: number;
  to: number;
}

/** The integers that `CarriedFlips.fields` holds for each record. A record is of some bytes within one granule. */
const enum Field {
  /** The granule's next record, or `NONE`. */
  Next,
  Source,
  Core,
  Entry,
  /** Added to a byte's place in the granule, gives its place in the entry. */
  Shift,
  /** Places in the granule. */
  First,
  End,
  Size,
}

const NONE = -1;
/** Records are filed by their address, in granules of this many bytes. */
const GRANULE_BITS = 6;
const GRANULE = 1 << GRANULE_BITS;
/** These bound the memory and the time. Flips beyond them count as live, which is always safe. */
const MOST_RECORDS = 1 << 19;
const MOST_IN_A_GRANULE = 48;

/** Flips that have been copied with their line, and whose bytes no load or store has reached since. */
export class CarriedFlips {
  readonly sinks: LiveSink[] = [];
  /** For each granule, its newest record. */
  private readonly heads = new Map<number, number>();
  private fields = new Int32Array(0);
  /** For each record, `from` and `to`. */
  private cycles = new Float64Array(0);
  private used = 0;
  /** The first of a list of records that can be used again. */
  private free = NONE;

  /** Keeps the flips in the entry's bytes from `first` up to `end`. */
  keep({ source, core, entry, line, from, to }: Copied, first: number, end: number): void {
    for (let byte = first; byte < end;) {
      const granule = (line + byte) >> GRANULE_BITS;
      const place = (line + byte) & (GRANULE - 1);
      const length = Math.min(GRANULE - place, end - byte);
      const record = this.allocate();
      if (record === NONE) this.sinks[source].add(core, entry, 8 * byte, 8 * length, from, to);
      else {
        const { fields, cycles } = this;
        const at = record * Field.Size;
        fields[at + Field.Next] = this.heads.get(granule) ?? NONE;
        fields[at + Field.Source] = source;
        fields[at + Field.Core] = core;
        fields[at + Field.Entry] = entry;
        fields[at + Field.Shift] = byte - place;
        fields[at + Field.First] = place;
        fields[at + Field.End] = place + length;
        cycles[2 * record] = from;
        cycles[2 * record + 1] = to;
        this.heads.set(granule, record);
      }
      byte += length;
    }
  }

  /** A load has made the flips in `length` bytes live, or a store has made them dead. */
  settle(address: number, length: number, isLoad: boolean): void {
    for (let done = 0; done < length;) {
      const first = (address + done) & (GRANULE - 1);
      const end = Math.min(GRANULE, first + length - done);
      this.cut((address + done) >> GRANULE_BITS, first, end, isLoad);
      done += end - first;
    }
  }

  /** Takes the bytes from `first` up to `end` out of a granule's records. */
  private cut(granule: number, first: number, end: number, isLoad: boolean): void {
    const head = this.heads.get(granule) ?? NONE;
    let newHead = head;
    for (let record = head, previous = NONE, kept = 0; record !== NONE;) {
      const next = this.fields[record * Field.Size + Field.Next];
      const last = kept < MOST_IN_A_GRANULE ? this.trim(record, first, end, isLoad) : this.giveUp(record);
      if (last !== NONE) {
        previous = last;
        kept++;
      } else {
        if (previous === NONE) newHead = next;
        else this.fields[previous * Field.Size + Field.Next] = next;
        this.fields[record * Field.Size + Field.Next] = this.free;
        this.free = record;
      }
      record = next;
    }
    if (newHead === head) return;
    if (newHead === NONE) this.heads.delete(granule);
    else this.heads.set(granule, newHead);
  }

  /** Returns the record, or the second of the two that it has become, or `NONE` if nothing is left of it. */
  private trim(record: number, first: number, end: number, isLoad: boolean): number {
    const at = record * Field.Size;
    const itsFirst = this.fields[at + Field.First];
    const itsEnd = this.fields[at + Field.End];
    if (itsEnd <= first || itsFirst >= end) return record;
    if (isLoad) this.release(record, Math.max(first, itsFirst), Math.min(end, itsEnd));
    if (itsFirst >= first) {
      this.fields[at + Field.First] = end;
      return itsEnd > end ? record : NONE;
    }
    const last = itsEnd > end ? this.splitOff(record, end) : record;
    this.fields[at + Field.End] = first;
    return last;
  }

  /** Copies a record's bytes from `first` on into a new record that follows it. Returns the later of the two. */
  private splitOff(record: number, first: number): number {
    const at = record * Field.Size;
    const tail = this.allocate();
    if (tail === NONE) return (this.release(record, first, this.fields[at + Field.End]), record);
    this.fields.copyWithin(tail * Field.Size, at, at + Field.Size);
    this.cycles.copyWithin(2 * tail, 2 * record, 2 * record + 2);
    this.fields[tail * Field.Size + Field.First] = first;
    return (this.fields[at + Field.Next] = tail);
  }

  private giveUp(record: number): number {
    const at = record * Field.Size;
    this.release(record, this.fields[at + Field.First], this.fields[at + Field.End]);
    return NONE;
  }

  /** Counts some of a record's bytes as live. */
  private release(record: number, first: number, end: number): void {
    const { fields, cycles } = this;
    const at = record * Field.Size;
    const bit = 8 * (first + fields[at + Field.Shift]);
    const sink = this.sinks[fields[at + Field.Source]];
    sink.add(
      fields[at + Field.Core],
      fields[at + Field.Entry],
      bit,
      8 * (end - first),
      cycles[2 * record],
      cycles[2 * record + 1],
    );
  }

  private allocate(): number {
    const record = this.free;
    if (record !== NONE) {
      this.free = this.fields[record * Field.Size + Field.Next];
      return record;
    }
    if (this.used === MOST_RECORDS) return NONE;
    if (2 * this.used === this.cycles.length) {
      const { fields, cycles } = this;
      const room = Math.max(1024, 2 * this.used);
      (this.fields = new Int32Array(room * Field.Size)).set(fields);
      (this.cycles = new Float64Array(2 * room)).set(cycles);
    }
    return this.used++;
  }
}
