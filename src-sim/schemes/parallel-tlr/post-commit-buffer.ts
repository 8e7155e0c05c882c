import type { Counters } from '../../declarations/statistics.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import type { BitArray, DenseArray } from '../../state/bit-array.ts';
import { crc32, crc32Of } from '../redundancy/crc32.ts';
import { type Settings, STATISTICS } from './settings.ts';

export const enum EntryState {
  Invalid,
  Valid,
  /** It no longer answers reads, and is still written back. */
  Superseded,
}

export const FILTER_ENTRIES = 257;

/** One core's committed stores, by line, in a section for each outstanding epoch. */
export class PostCommitBuffer {
  readonly cache: Cache;
  /** The bytes of the line that was last read or written. */
  readonly words: Int32Array;
  /** For each entry: the subepoch in which its line left the L1, if it had been accessed then. */
  readonly stamps: Float64Array;
  private readonly tags: DenseArray;
  private readonly states: DenseArray;
  private readonly data: DenseArray;
  private readonly filter: DenseArray;
  private readonly pointers: BitArray;
  private readonly supersededIn: Float64Array;
  private readonly counts: Counters<typeof STATISTICS>;
  private readonly lines: number;

  /** `note` is the pointers' place among a line's notes. */
  constructor(
    ports: Ports,
    private readonly core: number,
    private readonly settings: Settings,
    note: number,
  ) {
    const { state, id } = ports;
    const { sections, lines } = settings;
    const declare = (name: string, width: number, help: string, entries = sections * lines): DenseArray =>
      state.array({ name: `${id}.${name}`, help, core, entries, width });
    [this.cache] = ports.caches.of(core);
    this.lines = lines;
    this.words = new Int32Array(this.cache.line / 4);
    this.tags = declare(
      'pcb.tag',
      32 - this.cache.lineBits,
      'The line number of each entry of the post-commit buffer.',
    );
    this.states = declare('pcb.state', 2, 'Whether each entry is invalid, valid or superseded.');
    this.data = declare('pcb.data', 8 * this.cache.line, 'The bytes of each entry.');
    this.filter = declare('filter', sections, 'The Bloom filters, one bit for each section.', FILTER_ENTRIES);
    this.pointers = this.cache.notes[note];
    this.stamps = state.numbers(`${id} stamps ${core}`, new Float64Array(sections * lines).fill(-1));
    this.supersededIn = state.numbers(`${id} superseding ${core}`, new Float64Array(sections * lines));
    this.counts = ports.statistics.declare(STATISTICS);
  }

  /** The valid entry of a block, or -1. `slot` is its L1 line, or -1. Only an access that is made counts. */
  find(block: number, slot: number, counts = true): number {
    const { settings, core, lines } = this;
    const tag = block >>> this.cache.lineBits;
    if (slot >= 0 && settings.indexPointer === 'on') {
      const entry = this.pointers.get(slot) - 1;
      this.counts.pointed[core] += Number(counts);
      return entry >= 0 && entry < this.tags.entries && this.holds(entry, tag) ? entry : -1;
    }
    const isScreened = settings.bloom === 'on' && (slot < 0 || settings.bloomOnEvict === 'off');
    const sections = isScreened ? this.filter.get(tag % FILTER_ENTRIES) : -1;
    (sections === 0 ? this.counts.filtered : this.counts.searched)[core] += Number(counts);
    for (let section = 0; sections !== 0 && section < settings.sections; section++) {
      if (!(sections & (1 << section))) continue;
      for (let entry = section * lines; entry < (section + 1) * lines; entry++)
        if (this.holds(entry, tag)) return entry;
    }
    return -1;
  }

  point(slot: number, entry: number): void {
    this.pointers.set(slot, entry + 1);
  }

  isIn(entry: number, epoch: number): boolean {
    return entry >= 0 && Math.floor(entry / this.lines) === epoch % this.settings.sections;
  }

  hasRoom(epoch: number, entries: number): boolean {
    const first = this.firstOf(epoch);
    for (let entry = first; entries > 0 && entry < first + this.lines; entry++)
      if (this.states.get(entry) === EntryState.Invalid) entries--;
    return entries === 0;
  }

  /** Copies an L1 line that has just been written into the current section, which has room. */
  write(block: number, slot: number, epoch: number): void {
    let entry = this.find(block, slot);
    if (!this.isIn(entry, epoch)) {
      if (entry >= 0) this.supersede(entry, epoch);
      const last = this.firstOf(epoch) + this.lines - 1;
      for (entry = this.firstOf(epoch); entry < last && this.states.get(entry) !== EntryState.Invalid;)
        entry++;
      this.tags.set(entry, block >>> this.cache.lineBits);
      this.states.set(entry, EntryState.Valid);
      this.stamps[entry] = -1;
      this.point(slot, entry);
      if (this.settings.bloomOnEvict === 'off') this.screen(entry);
    }
    this.cache.data.readWords(slot, 0, this.words);
    this.data.writeWords(entry, 0, this.words);
  }

  read(entry: number): Int32Array {
    this.data.readWords(entry, 0, this.words);
    return this.words;
  }

  blockAt(entry: number): number {
    return this.tags.get(entry) << this.cache.lineBits;
  }

  /** Another write in `epoch` has made a newer version. */
  supersede(entry: number, epoch: number): void {
    this.states.set(entry, this.isIn(entry, epoch) ? EntryState.Invalid : EntryState.Superseded);
    this.supersededIn[entry] = epoch;
  }

  /** Puts an entry into its section's filter. */
  screen(entry: number): void {
    const at = this.tags.get(entry) % FILTER_ENTRIES;
    this.filter.set(at, this.filter.get(at) | (1 << Math.floor(entry / this.lines)));
  }

  /** Those of an epoch that are in use, in the order of their addresses. */
  entriesOf(epoch: number): number[] {
    const entries: number[] = [];
    for (let entry = this.firstOf(epoch); entry < this.firstOf(epoch) + this.lines; entry++)
      if (this.states.get(entry) !== EntryState.Invalid) entries.push(entry);
    return entries.sort((a, b) => this.tags.get(a) - this.tags.get(b));
  }

  /** Whether one of the epochs before `validated` has a newer version. */
  isObsolete(entry: number, validated: number): boolean {
    return this.states.get(entry) === EntryState.Superseded && this.supersededIn[entry] < validated;
  }

  checksum(epoch: number, crc: number): number {
    const entries = this.entriesOf(epoch);
    return entries.reduce(
      (sum, entry) => crc32Of(crc32(sum, this.blockAt(entry)), this.read(entry)),
      crc32(crc, entries.length),
    );
  }

  release(epoch: number): void {
    const { filter } = this;
    const bit = 1 << (epoch % this.settings.sections);
    for (let entry = this.firstOf(epoch); entry < this.firstOf(epoch) + this.lines; entry++)
      this.states.set(entry, EntryState.Invalid);
    for (let at = 0; at < FILTER_ENTRIES; at++)
      if (filter.get(at) & bit) filter.set(at, filter.get(at) & ~bit);
  }

  private firstOf(epoch: number): number {
    return (epoch % this.settings.sections) * this.lines;
  }

  private holds(entry: number, tag: number): boolean {
    return this.states.get(entry) === EntryState.Valid && this.tags.get(entry) === tag;
  }
}
