import { type Directory, NO_OWNER } from './directory.ts';
import type { Fabric } from './fabric.ts';
import { type Leg, LegKind, Purpose, type Receiver } from './legs.ts';
import type { MainMemory } from './main-memory.ts';
import { LineState, type Protocol } from './protocol.ts';

/** The home nodes' side of the directory protocol. Owners and sharers answer the requester directly. */
export class DirectoryHome implements Receiver {
  constructor(
    private readonly directory: Directory,
    private readonly memory: MainMemory,
    private readonly fabric: Fabric,
    private readonly protocol: Protocol,
    private readonly latency: number,
  ) {}

  receive(leg: Leg): void {
    const time = leg.time + this.latency;
    this.directory.open(leg.block);
    if (leg.kind !== LegKind.Request) this.takeBack(leg, time);
    else if (leg.purpose === Purpose.Write || leg.purpose === Purpose.Upgrade) this.grantWrite(leg, time);
    else this.grantRead(leg, time);
    this.directory.close();
  }

  private grantRead(request: Leg, time: number): void {
    const { directory } = this;
    const isTracked = request.purpose === Purpose.Read;
    const isSoleReader =
      isTracked &&
      this.protocol.hasExclusive &&
      directory.owner === NO_OWNER &&
      !this.hasOtherSharers(request);
    this.supply(request, isSoleReader ? LineState.Exclusive : LineState.Shared, 0, time);
    if (isSoleReader) directory.owner = request.requester;
    if (isTracked) directory.setSharer(request.requester, !isSoleReader);
  }

  private grantWrite(request: Leg, time: number): void {
    const { directory } = this;
    const { requester } = request;
    const { owner } = directory;
    const hasData =
      request.purpose === Purpose.Upgrade && (owner === requester || directory.isSharer(requester));
    let invalidations = 0;
    for (let node = directory.nextSharer(0); node >= 0; node = directory.nextSharer(node + 1)) {
      directory.setSharer(node, false);
      if (node !== requester && node !== owner) invalidations += this.invalidate(request, node, time);
    }
    if (hasData) {
      if (owner !== NO_OWNER && owner !== requester) invalidations += this.invalidate(request, owner, time);
      const grant = this.fabric.toCache(request, LegKind.Acknowledgement, requester, time);
      grant.grant = LineState.Modified;
      grant.acknowledgements = invalidations;
      this.fabric.send(grant);
    } else {
      request.purpose = Purpose.Write;
      this.supply(request, LineState.Modified, invalidations, time);
    }
    directory.owner = requester;
  }

  /** Answers from memory, or forwards the request to the cache that owns the block. */
  private supply(request: Leg, grant: LineState, invalidations: number, time: number): void {
    const { owner } = this.directory;
    const leg =
      owner === NO_OWNER
        ? this.fabric.toCache(request, LegKind.Data, request.requester, time)
        : this.fabric.toCache(request, LegKind.Forward, owner, time);
    leg.grant = grant;
    leg.acknowledgements = invalidations;
    if (owner === NO_OWNER) this.memory.read(leg);
    this.fabric.send(leg);
  }

  private invalidate(request: Leg, node: number, time: number): 1 {
    this.fabric.send(this.fabric.toCache(request, LegKind.Invalidation, node, time));
    return 1;
  }

  /** A writeback or a notice, for an eviction or from an owner that is now a sharer. Only the owner's data counts. */
  private takeBack(leg: Leg, time: number): void {
    const isEviction = leg.purpose === Purpose.Evict;
    if (this.directory.owner === leg.from) {
      if (leg.hasData) this.memory.write(leg);
      this.directory.owner = NO_OWNER;
    }
    this.directory.setSharer(leg.from, !isEviction);
    if (isEviction) this.fabric.send(this.fabric.toCache(leg, LegKind.Acknowledgement, leg.from, time));
  }

  private hasOtherSharers({ requester }: Leg): boolean {
    const first = this.directory.nextSharer(0);
    return first === requester ? this.directory.nextSharer(first + 1) >= 0 : first >= 0;
  }
}
