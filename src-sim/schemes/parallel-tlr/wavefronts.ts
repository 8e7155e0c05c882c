import type { Ports } from '../../machine/ports.ts';
import { Role } from '../../memory/cache-controller.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import { isOwner, LineState } from '../../memory/protocol.ts';
import type { Epochs } from './epochs.ts';
import type { WaveCore } from './wave-core.ts';

/** MESI within each wavefront, over its L1s and post-commit buffers. No L1 writes back, and the home has only validated data. */
export class Wavefronts {
  private readonly words: Int32Array;
  // These describe the transaction being ordered.
  private isSupplied = false;
  private isShared = false;
  private ownEntry = -1;

  constructor(
    private readonly ports: Ports,
    private readonly epochs: Epochs,
  ) {
    const { harts, lines } = ports;
    const { cores } = epochs;
    this.words = new Int32Array(lines.size / 4);
    for (const core of harts.all) lines.setRole(core, Role.Detached);
    ports.hookMemory({
      serve: (core, block, held, isWrite, time) => this.refill(cores[core], block, held, isWrite, time),
      broadcast: () => {
        this.isSupplied = this.isShared = false;
        epochs.races.begin();
      },
      received: (leg) => this.received(leg),
      filled: (core, _, slot, previous) =>
        void (previous === LineState.Invalid && cores[core].buffer.point(slot, this.ownEntry)),
      leaving: (core, _, slot) => this.leaving(cores[core], slot),
      performed: (core, address, _, __, ___, isWrite) =>
        void (isWrite && epochs.isServing && this.writeThrough(cores[core], address)),
    });
  }

  /** A read that the core's own buffer can answer stays off the bus. */
  private refill(
    { id, buffer }: WaveCore,
    block: number,
    held: number,
    isWrite: boolean,
    time: number,
  ): number | undefined {
    const entry = (this.ownEntry = held < 0 ? buffer.find(block, -1) : -1);
    if (isWrite || entry < 0) return undefined;
    this.words.set(buffer.read(entry));
    const slot = this.ports.lines.fill(
      id,
      block,
      this.words,
      LineState.Shared,
      time + this.ports.config.coherence.supplyLatency,
    );
    buffer.point(slot, entry);
    return slot;
  }

  private leaving(core: WaveCore, slot: number): void {
    const { buffer } = core;
    const entry = buffer.find(buffer.cache.addressAt(slot), slot, false);
    if (entry >= 0) buffer.screen(entry);
    // A line that another's write takes starts a subepoch if it was accessed.
    if (core.isLeader && this.ports.actingCore() === core.id) this.epochs.races.evict(core, slot, entry);
  }

  private received(leg: Leg): boolean {
    const { epochs } = this;
    const requester = epochs.cores.at(leg.requester);
    if (leg.kind !== LegKind.Request || leg.purpose === Purpose.Fetch || !requester) return false;
    if (leg.port === Port.Home) this.answer(leg, requester);
    else if (leg.to === leg.requester) return false;
    else if (epochs.cores[leg.to].isLeader === requester.isLeader) this.snoop(leg, epochs.cores[leg.to]);
    return true;
  }

  private snoop({ block, purpose, time }: Leg, core: WaveCore): void {
    const { ports, epochs } = this;
    const { buffer, id } = core;
    const { cache } = buffer;
    const isWrite = purpose !== Purpose.Read;
    const slot = cache.lookup(block);
    const entry = buffer.find(block, slot);
    const isFlagged =
      core.isLeader && !epochs.isServing && epochs.races.snoop(core, block, slot, entry, isWrite);
    this.isShared ||= slot >= 0 || entry >= 0 || isFlagged;
    if (slot >= 0 && isOwner(cache.stateAt(slot))) cache.data.readWords(slot, 0, this.words);
    else if (entry >= 0) this.words.set(buffer.read(entry));
    this.isSupplied ||= entry >= 0 || (slot >= 0 && isOwner(cache.stateAt(slot)));
    if (isWrite && entry >= 0) {
      buffer.supersede(entry, core.epoch);
      if (!core.isLeader) core.pipeline.resume(time);
    }
    if (slot >= 0 && isWrite) ports.caches.demote(id, cache, slot, LineState.Invalid);
    else if (slot >= 0 && isOwner(cache.stateAt(slot))) cache.setState(slot, LineState.Shared);
  }

  /** The home hears a request last, and answers unless a cache or buffer has the line. */
  private answer(leg: Leg, { id, isLeader, buffer }: WaveCore): void {
    const { lines, config } = this.ports;
    if (isLeader) this.epochs.races.settle(id);
    if (leg.purpose === Purpose.Upgrade) return;
    const grant =
      leg.purpose === Purpose.Write
        ? LineState.Modified
        : this.isShared
          ? LineState.Shared
          : LineState.Exclusive;
    const words = this.isSupplied ? this.words : this.ownEntry >= 0 ? buffer.read(this.ownEntry) : undefined;
    if (words) lines.answer(leg, words, grant, leg.time + config.coherence.supplyLatency);
    else lines.answerFromHome(leg, grant);
  }

  /** What the host writes is validated as it stands, and the verification wavefront fetches it anew. */
  private writeThrough({ id, buffer }: WaveCore, address: number): void {
    const { lines } = this.ports;
    const block = lines.blockOf(address);
    buffer.cache.data.readWords(buffer.cache.find(block), 0, this.words);
    lines.writeBack(id, block, this.words, this.ports.now());
    for (const verifier of this.epochs.verifying) lines.drop(verifier.id, block);
  }
}
