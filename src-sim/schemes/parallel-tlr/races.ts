import type { Ports } from '../../machine/ports.ts';
import { LineState } from '../../memory/protocol.ts';
import type { BitArray, DenseArray } from '../../state/bit-array.ts';
import type { Epochs } from './epochs.ts';
import type { WaveCore } from './wave-core.ts';

const enum Access {
  Read = 1,
  Written = 2,
}

/** The end of one subepoch. */
export interface Cut {
  /** Each computing core's instructions so far. */
  counts: number[];
  /** Of a tight race: the hart whose request began the next subepoch, and those that had the line. */
  loser?: number;
  winners?: number[];
}

/** Divides the computing wavefront's epochs so that no two conflicting accesses share a subepoch: the paper's section 3.3. */
export class Races {
  /** `subepoch` counts through the whole run. `cuts` are those of the open epoch. */
  readonly state: { subepoch: number; cuts: Cut[] };
  private readonly accessed: BitArray[];
  private readonly evicted: DenseArray[];
  /** For each L1 line, the period of the timer in which it was last accessed. */
  private readonly recency: Float64Array[];
  // These describe the transaction being ordered.
  private isRace = false;
  private winners: number[] = [];

  constructor(
    private readonly ports: Ports,
    private readonly epochs: Epochs,
  ) {
    const { state, caches, harts, id } = ports;
    const width = epochs.settings.twoAccessBits === 'on' ? 2 : 1;
    const note = caches.annotate(
      'accessed',
      width,
      'For each line, whether it has been accessed in this subepoch.',
    );
    const help = 'For each set, whether a line that was accessed in this subepoch has left it.';
    const l1s = harts.all.map((core) => caches.of(core)[0]);
    this.state = state.data(`${id} subepochs`, { subepoch: 0, cuts: [] });
    this.accessed = l1s.map(({ notes }) => notes[note]);
    this.evicted = l1s.map(({ setMask }, core) =>
      state.array({ name: `${id}.evicted`, help, core, entries: setMask + 1, width: 1 }),
    );
    this.recency = l1s
      .slice(0, harts.count)
      .map(({ slots }, core) => state.numbers(`${id} recency ${core}`, new Float64Array(slots)));
  }

  note(core: number, slot: number, isWrite: boolean, time: number): void {
    const bits = this.accessed[core];
    bits.set(slot, bits.get(slot) | (isWrite && bits.width > 1 ? Access.Written : Access.Read));
    this.recency[core][slot] = this.periodOf(time);
  }

  /** A line is leaving the L1. `entry` is its valid one in the buffer, or -1. */
  evict({ id, buffer }: WaveCore, slot: number, entry: number): void {
    const wasAccessed = this.accessed[id].get(slot) !== 0;
    this.accessed[id].set(slot, 0);
    if (wasAccessed && entry >= 0) buffer.stamps[entry] = this.state.subepoch;
    else if (wasAccessed) this.flag(id, buffer.cache.addressAt(slot));
  }

  /** An entry is about to be reused. */
  release({ id, buffer }: WaveCore, entry: number): void {
    if (buffer.stamps[entry] === this.state.subepoch) this.flag(id, buffer.blockAt(entry));
  }

  /** A request is on the bus. */
  begin(): void {
    this.isRace = false;
    if (this.winners.length > 0) this.winners = [];
  }

  /** A core hears another's request. Returns whether it may have read the block and evicted it. */
  snoop({ id, buffer }: WaveCore, block: number, slot: number, entry: number, isWrite: boolean): boolean {
    const bits = slot < 0 ? 0 : this.accessed[id].get(slot);
    const isDirty = slot >= 0 && buffer.cache.stateAt(slot) === LineState.Modified;
    const conflicts = isWrite ? bits !== 0 : isDirty && (bits & (1 << (this.accessed[id].width - 1))) !== 0;
    const isFlagged = this.evicted[id].get(this.setOf(block)) === 1;
    this.isRace ||=
      conflicts || (isWrite && isFlagged) || (entry >= 0 && buffer.stamps[entry] === this.state.subepoch);
    if (conflicts && this.recency[id][slot] >= this.periodOf(this.ports.now())) this.winners.push(id);
    return isFlagged;
  }

  /** All have heard a request. Its instruction belongs to any subepoch that it starts. */
  settle(requester: number): void {
    const { isRace, winners } = this;
    if (isRace) this.divide(winners.length > 0 ? { loser: requester, winners } : {});
  }

  /** Ends the epoch's last subepoch, and gives all its cuts. */
  close(): Cut[] {
    this.cut({});
    return this.state.cuts.splice(0);
  }

  private flag(core: number, block: number): void {
    if (this.epochs.settings.evictionBit === 'on') this.evicted[core].set(this.setOf(block), 1);
    else this.divide({});
  }

  private divide(race: Omit<Cut, 'counts'>): void {
    const { epochs } = this;
    this.cut(race);
    epochs.counts.subepochs[race.loser ?? 0]++;
    if (this.state.cuts.length + 1 >= epochs.settings.subepochs) epochs.end();
  }

  private cut(race: Omit<Cut, 'counts'>): void {
    const { computing } = this.epochs;
    this.state.subepoch++;
    this.state.cuts.push({ counts: computing.map(({ place }) => place.count), ...race });
    for (const { id } of computing) {
      this.accessed[id].clear();
      this.evicted[id].clear();
    }
  }

  private periodOf(time: number): number {
    return Math.floor(time / this.epochs.settings.tightness);
  }

  private setOf(block: number): number {
    const [{ lineBits, setMask }] = this.ports.caches.of(0);
    return (block >>> lineBits) & setMask;
  }
}
