import { type Fault, type FaultRecord, isStuck } from '../../faults/fault.ts';
import { storageOf } from '../../faults/sites.ts';
import type { BitArray, Watcher } from '../../state/bit-array.ts';
import type { Simulation } from '../simulation.ts';

/** The bytes of one entry that a flip would have changed, and that have not been overwritten since. */
interface Watch {
  record: number;
  bytes: number[];
  /** They lie in the array that is watched, and not in check bits beside it. */
  isDirect: boolean;
}

/** Follows the entries of one array, until each flip in them is read or overwritten. */
class Liveness implements Watcher {
  private readonly watches = new Map<number, Watch[]>();
  /** A scheme's code reads the whole word around the bytes that an access names. */
  private readonly isCoded: boolean;

  constructor(
    private readonly array: BitArray,
    private readonly read: Set<number>,
  ) {
    this.isCoded = array.watchers.length > 0;
  }

  add(entry: number, watch: Watch): void {
    if (this.watches.size === 0) this.array.watchers = [...this.array.watchers, this];
    this.watches.set(entry, [...(this.watches.get(entry) ?? []), watch]);
  }

  reading(entry: number, from: number, to: number): void {
    this.settle(entry, (watch) => {
      const isRead = this.isCoded || !watch.isDirect || watch.bytes.some((byte) => byte >= from && byte < to);
      return isRead && Boolean(this.read.add(watch.record));
    });
  }

  writing(entry: number, from: number, to: number): void {
    if (this.isCoded && to - from < this.array.stride) this.reading(entry, from, to);
  }

  written(entry: number, from: number, to: number): void {
    this.settle(entry, (watch) => {
      if (!watch.isDirect) return Boolean(this.read.add(watch.record));
      watch.bytes = watch.bytes.filter((byte) => byte < from || byte >= to);
      return watch.bytes.length === 0;
    });
  }

  isQuiet(entry: number): boolean {
    return !this.watches.has(entry);
  }

  detach(): void {
    this.array.watchers = this.array.watchers.filter((watcher) => watcher !== this);
  }

  private settle(entry: number, isSettled: (watch: Watch) => boolean): void {
    const open = this.watches.get(entry)?.filter((watch) => !isSettled(watch));
    if (!open) return;
    if (open.length > 0) this.watches.set(entry, open);
    else if (this.watches.delete(entry) && this.watches.size === 0) this.detach();
  }
}

/** Only a single flip can be settled, and only where the machine tells watchers of every use: not in tags, say. */
export function isPrunable({ machine, experiment }: Simulation, fault: Fault): boolean {
  if (experiment.detector.kind === 'assumed') return false;
  if (isStuck(fault) || fault.meanInterval || !machine.state.arrays.has(fault.site)) return false;
  const { array, cache, isByBlock } = storageOf(machine, fault.site, fault.core);
  const subject = machine.state.subjectOf(array);
  return isByBlock || subject === cache?.data || /^core\.f?register$/.test(subject.name);
}

/**
 * Follows many flips through one fault-free run, without making them. Gives the record of each that is overwritten
 * before it is read, or never read, and undefined for the rest. It uses the simulation up, from where that stands.
 */
export function findDeadFlips(simulation: Simulation, faults: Fault[]): (FaultRecord | undefined)[] {
  const { machine, injector } = simulation;
  const read = new Set<number>();
  const followers = new Map<BitArray, Liveness>();
  injector.storage.rehearse = (record, target, entry, bits) => {
    for (const array of machine.state.modelsOf(target)) {
      const follower = followers.get(array) ?? new Liveness(array, read);
      followers.set(array, follower);
      follower.add(entry, { record, bytes: bits.map((bit) => bit >> 3), isDirect: array === target });
    }
  };
  // The injector's lists stay short if each fault is scheduled only as its time comes.
  const order = faults.map((_, index) => index).sort((a, b) => faults[a].cycle - faults[b].cycle);
  for (const index of order) {
    simulation.runUntil(machine.scheduler.gridBelow(faults[index].cycle));
    injector.schedule(faults[index]);
  }
  simulation.runUntil(Infinity);
  injector.storage.rehearse = undefined;
  for (const follower of followers.values()) follower.detach();
  const dead = faults.map((): FaultRecord | undefined => undefined);
  injector.records.forEach((record, place) => {
    if (record.struck !== null && !read.has(place)) dead[order[place]] = record;
  });
  return dead;
}
