import type { Machine } from '../machine/machine.ts';
import type { BitArray, Watcher } from '../state/bit-array.ts';
import { faultyBit, isStuck } from './fault.ts';
import { isConstant, storageOf } from './sites.ts';
import { describeBits, type Strike, type Strikes } from './strikes.ts';
import { addressIn, storageBitsOf } from './targets.ts';

/** Flips stored bits, and holds stuck ones: each is forced before its entry is read and after it is written. */
export class StorageFaults {
  /** If set, it is shown each strike, and no bit is changed. */
  rehearse: ((record: number, array: BitArray, entry: number, bits: number[]) => void) | undefined =
    undefined;
  private attached: [BitArray, Watcher][] = [];

  constructor(
    private readonly machine: Machine,
    private readonly strikes: Strikes,
  ) {
    strikes.listeners.push(() => this.attachWatchers());
  }

  strike(strike: Strike): void {
    const { machine, strikes } = this;
    const { fault } = strike;
    const storage = storageOf(machine, fault.site, fault.core);
    const entry =
      fault.address === undefined
        ? (fault.index ?? 0)
        : storage.entryOf(addressIn(machine, fault.site, fault.address));
    if (entry < 0) return strikes.excuse(strike, `the cache did not hold ${fault.address} at that cycle`);
    const bits = storageBitsOf(machine, fault).filter((bit) => bit < storage.array.width);
    Object.assign(strike, { entry, bits });
    strikes.report(
      strike,
      fault.cycle,
      () => `${describeBits(fault, bits)} of ${storage.describe(entry, bits)}`,
    );
    if (this.rehearse) this.rehearse(strike.record, storage.array, entry, bits);
    else this.apply(strike, storage.array);
    if (isStuck(fault)) strikes.arm(strike);
    machine.state.announceOutsideChange();
  }

  /** Forces a stuck bit, if it is stuck now. */
  force(strike: Strike, array = this.arrayOf(strike)): void {
    const now = this.machine.now();
    if (this.strikes.isActive(strike, now) && this.apply(strike, array)) this.strikes.onEffect(strike, now);
  }

  private arrayOf({ fault }: Strike): BitArray {
    return storageOf(this.machine, fault.site, fault.core).array;
  }

  /** Returns whether a bit changed. */
  private apply({ fault, entry = 0, bits = [] }: Strike, array: BitArray): boolean {
    if (isConstant(array, entry)) return false;
    const wrong = bits.filter(
      (bit) => faultyBit(fault, array.field(entry, bit, 1)) !== array.field(entry, bit, 1),
    );
    for (const bit of wrong) array.flip(entry, bit);
    return wrong.length > 0;
  }

  /** Check bits are read and written with the array that they cover, so that one is watched as well. */
  private attachWatchers(): void {
    for (const [array, watcher] of this.attached)
      array.watchers = array.watchers.filter((other) => other !== watcher);
    this.attached = [];
    for (const strike of this.strikes.armed) {
      if (strike.entry === undefined) continue;
      const stuck = this.arrayOf(strike);
      const force = (entry: number): void => (entry === strike.entry ? this.force(strike, stuck) : undefined);
      const nothing = (): void => undefined;
      const isQuiet = (entry: number): boolean => entry !== strike.entry;
      const first = { reading: force, writing: force, written: nothing, isQuiet };
      const last = { reading: nothing, writing: nothing, written: force, isQuiet };
      for (const array of this.machine.state.modelsOf(stuck)) {
        array.watchers = [first, ...array.watchers, last];
        this.attached.push([array, first], [array, last]);
      }
    }
  }
}
