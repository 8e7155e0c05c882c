import type { Context } from './context.ts';
import type { Directory } from './directory.ts';
import type { Fabric } from './fabric.ts';
import type { Holds } from './holds.ts';
import { type Leg, LegKind, Port, Purpose, reviveLeg, type StoredLeg, storeLeg } from './legs.ts';
import { LineState } from './protocol.ts';
import type { SharedCache } from './shared-cache.ts';

/** A request that waits for the holders of the line that it replaces. */
interface Parked {
  request: StoredLeg;
  victim: number;
  awaited: number;
}

/**
 * Keeps every privately cached block in the shared cache, by recalling a line before replacing it. A directory
 * knows the holders, and prefers a victim that has none. Without one, every victim is recalled by broadcast.
 */
export class Inclusion {
  private readonly state: { parked: Parked[] };
  private readonly waits: boolean;

  constructor(
    { config, state }: Context,
    private readonly llc: SharedCache,
    private readonly fabric: Fabric,
    private readonly holds: Holds,
    private readonly directory?: Directory,
  ) {
    this.state = state.data('recalls', { parked: [] });
    const { cache } = llc;
    holds.threatens = (block, held) =>
      (((block ^ held) >>> cache.lineBits) & cache.setMask) === 0 && cache.find(block) < 0;
    this.waits = directory !== undefined && config.llc.recall === 'acknowledged';
  }

  /** Gives a request's block a line. Returns false if the request must wait for `acknowledge`. */
  admit(request: Leg, time: number): boolean {
    const { cache } = this.llc;
    const held = cache.lookup(request.block);
    if (held >= 0) cache.touch(held);
    if (held >= 0) return true;
    const slot = cache.victimFor(request.block, this.costOf);
    const awaited = cache.stateAt(slot) === LineState.Invalid ? 0 : this.recall(slot, request, time);
    if (awaited > 0) this.llc.counts.recalls[request.requester]++;
    if (awaited > 0 && this.waits) {
      this.state.parked.push({ request: storeLeg(request), victim: cache.addressAt(slot), awaited });
      return false;
    }
    this.replace(slot, request, time);
    return true;
  }

  /** Takes a holder's answer. After the last one, returns the request that waited, to be admitted again. */
  acknowledge(answer: Leg): Leg | undefined {
    const { cache } = this.llc;
    const { parked } = this.state;
    const index = parked.findIndex(
      ({ request, victim }) =>
        request.requester === answer.requester && victim === cache.blockOf(answer.block),
    );
    if (index < 0) return undefined;
    const { request, victim } = parked[index];
    request.time = Math.max(request.time, answer.time);
    if (--parked[index].awaited > 0) return undefined;
    parked.splice(index, 1);
    const slot = cache.find(victim);
    if (slot >= 0 && cache.find(request.block) < 0) this.replace(slot, request, request.time);
    return reviveLeg(request);
  }

  /** Forgets the requests that wait. */
  clear(): void {
    this.state.parked = [];
  }

  private readonly costOf = (slot: number): number => {
    const { cache } = this.llc;
    if (this.holds.isUnsettled(cache.addressAt(slot), cache.line)) return 2;
    return this.directory?.isInUse(slot) ? 1 : 0;
  };

  private replace(slot: number, request: StoredLeg, time: number): void {
    this.directory?.clear(slot);
    this.llc.fill(slot, request, time);
  }

  /** Returns the number of recalls sent. */
  private recall(slot: number, { requester }: Leg, time: number): number {
    const { fabric, directory } = this;
    const { cache } = this.llc;
    let sent = 0;
    for (let offset = 0; offset < cache.line; offset += fabric.blockSize) {
      const block = (cache.addressAt(slot) + offset) | 0;
      for (const holder of directory?.holdersOf(slot, block) ?? [requester]) {
        const leg = fabric.begin(LegKind.Recall, Purpose.Recall, block, requester, time);
        leg.from = leg.to;
        leg.to = holder;
        leg.port = Port.DataCache;
        fabric.send(leg);
        sent++;
      }
    }
    return sent;
  }
}
