import type { MachineConfig } from '../machine/parameters.ts';
import { type Directory, NO_OWNER } from './directory.ts';
import type { Fabric } from './fabric.ts';
import { acceptFlush, type HomeParts } from './home.ts';
import { type Leg, LegKind, Purpose, type Receiver } from './legs.ts';
import { LineState } from './protocol.ts';

/** The home nodes' side of the directory protocol. Sharers answer the requester directly, and so by default do owners. */
export class DirectoryHome implements Receiver {
  private readonly fabric: Fabric;
  private readonly latency: number;
  private readonly relaysData: boolean;

  constructor(
    { coherence }: MachineConfig,
    private readonly directory: Directory,
    private readonly parts: HomeParts,
  ) {
    this.fabric = parts.fabric;
    this.latency = coherence.directoryLatency;
    this.relaysData = coherence.forwarding === 'home';
  }

  receive(leg: Leg): void {
    const { directory } = this;
    const { inclusion, backing } = this.parts;
    // Only a fault sends a leg to another node than its block's home.
    if (leg.to !== this.fabric.placement.homeOf(leg.block)) return;
    const time = leg.time + this.latency;
    const isRequest = leg.kind === LegKind.Request;
    if (isRequest && inclusion && !inclusion.admit(leg, time)) return;
    if (leg.purpose === Purpose.Recall || !directory.open(leg.block)) {
      if (leg.hasData) backing.write(leg);
      const waiting = leg.purpose === Purpose.Recall && inclusion?.acknowledge(leg);
      return waiting ? this.receive(waiting) : undefined;
    }
    if (!isRequest) this.takeBack(leg, time);
    else if (leg.purpose === Purpose.Write || leg.purpose === Purpose.Upgrade) this.grantWrite(leg, time);
    else this.grantRead(leg, time);
    directory.close();
  }

  private grantRead(request: Leg, time: number): void {
    const { directory } = this;
    const isTracked = request.purpose === Purpose.Read;
    const isSoleReader =
      isTracked &&
      this.parts.protocol.hasExclusive &&
      directory.owner === NO_OWNER &&
      !this.hasOtherSharers(request);
    this.supply(request, isSoleReader ? LineState.Exclusive : LineState.Shared, 0, time);
    if (isSoleReader) {
      directory.owner = request.requester;
      directory.clearSharers();
    } else if (isTracked) directory.sharers.add(request.requester);
  }

  private grantWrite(request: Leg, time: number): void {
    const { directory } = this;
    const { requester } = request;
    const { owner, sharers } = directory;
    const hasData =
      request.purpose === Purpose.Upgrade &&
      !this.relaysData &&
      (owner === requester || sharers.next(requester) === requester);
    let invalidations = 0;
    for (let node = sharers.next(0); node >= 0; node = sharers.next(node + 1)) {
      if (node !== requester && node !== owner) invalidations += this.invalidate(request, node, time);
    }
    directory.clearSharers();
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

  /** Answers from the home's own copy, or forwards the request to the cache that owns the block. */
  private supply(request: Leg, grant: LineState, invalidations: number, time: number): void {
    const { owner } = this.directory;
    const leg =
      owner === NO_OWNER
        ? this.fabric.toCache(request, LegKind.Data, request.requester, time)
        : this.fabric.toCache(request, LegKind.Forward, owner, time);
    leg.grant = grant;
    leg.acknowledgements = invalidations;
    if (owner === NO_OWNER) this.parts.backing.read(leg);
    this.fabric.send(leg);
  }

  private invalidate(request: Leg, node: number, time: number): 1 {
    this.fabric.send(this.fabric.toCache(request, LegKind.Invalidation, node, time));
    return 1;
  }

  /** A writeback or a notice: for an eviction, or from an owner that a request was forwarded to. Only an owner's data counts. */
  private takeBack(leg: Leg, time: number): void {
    const { directory } = this;
    const wasOwner = directory.owner === leg.from;
    if (leg.purpose === Purpose.Flush) {
      if (wasOwner && leg.grant !== LineState.Exclusive) directory.owner = NO_OWNER;
      if (leg.grant === LineState.Shared) directory.sharers.add(leg.from);
      return acceptFlush(this.parts, leg, time, wasOwner);
    }
    if (leg.hasData && (wasOwner || leg.purpose === Purpose.Write)) this.parts.backing.write(leg);
    if (wasOwner) directory.owner = NO_OWNER;
    if (leg.purpose === Purpose.Evict) {
      directory.sharers.remove(leg.from);
      return this.fabric.send(this.fabric.toCache(leg, LegKind.Acknowledgement, leg.from, time));
    }
    if (leg.purpose === Purpose.Read) directory.sharers.add(leg.from);
    if (this.relaysData) this.relay(leg, time);
  }

  private relay(answer: Leg, time: number): void {
    const reply = this.fabric.toCache(answer, LegKind.Data, answer.requester, time);
    reply.grant = answer.purpose === Purpose.Write ? LineState.Modified : LineState.Shared;
    reply.acknowledgements = answer.acknowledgements;
    if (answer.hasData) reply.data.set(answer.data);
    else this.parts.backing.read(reply);
    this.fabric.send(reply);
  }

  private hasOtherSharers({ requester }: Leg): boolean {
    const { sharers } = this.directory;
    const first = sharers.next(0);
    return first === requester ? sharers.next(first + 1) >= 0 : first >= 0;
  }
}
