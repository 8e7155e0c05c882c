import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { RandomStream } from '../../state/random.ts';

/** Cycles until a rejected access is tried again. */
const RETRY = 3;

const enum Flag {
  Valid = 1,
  Sticky = 2,
}

/** The fuzzy disambiguation queue: stores whose address is known and whose data is not. It compares doublewords. */
export class FuzzyDisambiguationQueue {
  private readonly arrays: DenseArray[];
  private readonly addresses: Int32Array;
  private readonly ages: Int32Array;
  private readonly flags: Uint8Array;
  /** Of each entry's store: its true age, and when it enters and leaves. */
  private readonly owners: Int32Array;
  private readonly entersAt: Float64Array;
  private readonly leavesAt: Float64Array;
  private readonly random: RandomStream;

  constructor(
    { state, seed }: Ports,
    core: number,
    private readonly entries: number,
  ) {
    const declare = (part: string, width: number, what: string): DenseArray =>
      state.array({
        name: `smde.fdq.${part}`,
        core,
        entries,
        width,
        help: `The ${what} of each entry of the disambiguation queue.`,
      });
    this.arrays = [
      declare('address', 29, 'address'),
      declare('age', 32, 'sequence number'),
      declare('flags', 2, 'valid and sticky bits'),
    ];
    [this.addresses, this.ages] = this.arrays.slice(0, 2).map(({ bytes }) => new Int32Array(bytes.buffer));
    this.flags = this.arrays[2].bytes;
    this.owners = state.numbers(`smde fdq owners ${core}`, new Int32Array(entries));
    this.entersAt = state.numbers(`smde fdq entering ${core}`, new Float64Array(entries));
    this.leavesAt = state.numbers(`smde fdq leaving ${core}`, new Float64Array(entries));
    this.random = new RandomStream(state, seed, `smde fdq ${core}`);
  }

  /**
   * The first try from `time` on that no older entry rejects. A store frees its entry by age, so one whose age has been
   * struck stays; an access ignores it from `oldestAt`, when nothing older is in flight.
   */
  admit(address: number, age: number, time: number, oldestAt: number): number {
    const { addresses, flags, ages, entries } = this;
    for (const array of this.arrays)
      for (let entry = 0; array.watchers.length > 0 && entry < entries; entry++) array.reading(entry);
    let tryAt = time;
    for (let entry = 0; entry < entries; entry++) {
      if (addresses[entry] !== address >>> 3 || (flags[entry] & Flag.Valid) === 0) continue;
      const leavesAt = ages[entry] === this.owners[entry] ? this.leavesAt[entry] : oldestAt;
      if (((ages[entry] - age) | 0) >= 0 || tryAt < this.entersAt[entry] || tryAt >= leavesAt) continue;
      flags[entry] |= Flag.Sticky;
      tryAt += RETRY * Math.ceil((leavesAt - tryAt) / RETRY);
      entry = -1;
    }
    return tryAt;
  }

  enter(address: number, age: number, from: number, until: number): void {
    const entry = this.vacancy(from);
    if (entry < 0) return;
    this.addresses[entry] = address >>> 3;
    this.ages[entry] = this.owners[entry] = age;
    this.flags[entry] = Flag.Valid;
    this.entersAt[entry] = from;
    this.leavesAt[entry] = until;
  }

  clear(): void {
    this.flags.fill(0);
  }

  /** The entry that has been free longest at `time`, or else a random one that is not sticky, or -1. */
  private vacancy(time: number): number {
    const { flags, leavesAt, entries } = this;
    let first = 0;
    let loose = 0;
    for (let entry = 0; entry < entries; entry++) {
      if ((flags[entry] & Flag.Valid) === 0) return entry;
      if (leavesAt[entry] < leavesAt[first]) first = entry;
      if ((flags[entry] & Flag.Sticky) === 0) loose++;
    }
    if (leavesAt[first] <= time) return first;
    for (let entry = 0, skip = this.random.below(loose); entry < entries; entry++)
      if ((flags[entry] & Flag.Sticky) === 0 && skip-- === 0) return entry;
    return -1;
  }
}
