import type { Ports } from '../../machine/ports.ts';
import { Role } from '../../memory/cache-controller.ts';
import { type Cache, Guard } from '../../memory/cache.ts';
import { NO_OWNER } from '../../memory/directory.ts';
import { isUntracked, type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import { isDirty, isOwner, LineState } from '../../memory/protocol.ts';
import type { Controller } from './controller.ts';

/** Cycles after which a refused request is made again. */
const RETRY = 10;

/** The paper's changes to the caches and the bus: unverified lines, what masters and slaves answer, and NACKs. */
export class Buffering {
  private readonly note: number;
  private readonly signal: number;
  private readonly words: Int32Array;
  // These describe the transaction being ordered.
  private isSupplied = false;
  private isUnverified = false;

  constructor(
    private readonly ports: Ports,
    private readonly controller: Controller,
  ) {
    const { caches, lines, harts, network } = ports;
    this.note = caches.annotate(
      'unverified',
      1,
      'For each line, whether it has been written since the checkpoint.',
    );
    this.signal = network.annotate();
    this.words = new Int32Array(lines.size / 4);
    caches.guard(Guard.FirstStore);
    for (const core of harts.all) {
      if (core >= harts.count) lines.setRole(core, Role.Detached);
      for (const cache of caches.of(core)) cache.victimCost = (slot) => Number(this.isPinned(cache, slot));
    }
    ports.hookMemory({
      admit: (core, block, isWrite, time, isFetch) => (isFetch ? 0 : this.admit(core, block, isWrite, time)),
      access: (core, cache, slot, _, time) => this.beforeStore(core, cache, slot, time),
      broadcast: () => void (this.isSupplied = this.isUnverified = false),
      sent: (leg) => this.sent(leg),
      received: (leg) => this.received(leg),
      performed(core, address, _, __, ___, isWrite) {
        if (isWrite && controller.isActing(core))
          for (const other of harts.all) if (!lines.isVocal(other)) lines.drop(other, lines.blockOf(address));
      },
      filled: (core, cache, slot) => this.filled(core, cache, slot),
    });
  }

  isModified(core: number, address: number): boolean {
    const cache = this.ports.caches.holderOf(core, address);
    return cache?.stateAt(cache.find(address)) === LineState.Modified;
  }

  /** All that a core has written counts as verified. */
  verify(core: number): void {
    for (const cache of this.ports.caches.of(core)) cache.notes[this.note].clear();
    this.ports.caches.reguard(core);
  }

  /** Drops a core's unverified lines. The home then has the verified bytes of each. */
  discard(core: number): void {
    const { caches, lines, homes } = this.ports;
    for (const cache of caches.of(core)) {
      for (const slot of cache.validSlots()) {
        if (!cache.notes[this.note].get(slot)) continue;
        if (lines.isVocal(core) && isOwner(cache.stateAt(slot)))
          homes.setOwner(cache.addressAt(slot), NO_OWNER);
        caches.demote(core, cache, slot, LineState.Invalid);
      }
    }
    this.verify(core);
  }

  /** Empties a core's caches, a master's by writing back, and gives it a role. */
  reassign(core: number, role: Role): void {
    const { caches, lines } = this.ports;
    for (const { cache, slot } of caches.linesOf(core))
      lines.evict(core, cache.addressAt(slot), this.ports.now());
    caches.clear(core);
    lines.setRole(core, role);
  }

  private isMarked(cache: Cache, slot: number): boolean {
    return cache.notes[this.note].get(slot) === 1;
  }

  private isPinned(cache: Cache, slot: number): boolean {
    return isDirty(cache.stateAt(slot)) && this.isMarked(cache, slot);
  }

  private lacksRoom(core: number, block: number): boolean {
    const { caches } = this.ports;
    const evictee = caches.evicteeFor(core, block);
    const cache = evictee === undefined ? undefined : caches.holderOf(core, evictee);
    return cache !== undefined && this.isPinned(cache, cache.find(evictee ?? 0));
  }

  private admit(core: number, block: number, isWrite: boolean, time: number): number {
    const { controller, ports } = this;
    const own = controller.cores[core];
    if (controller.isActing(core)) return 0;
    if (this.lacksRoom(core, block)) {
      controller.overflow(own);
      return 1;
    }
    if (!isWrite || !own.isLeader) return 0;
    if (controller.refuses(own, block)) {
      ports.network.broadcast(core, 0, time);
      return RETRY;
    }
    for (const { leader } of controller.nodes) this.writeBackIfVerified(leader.id, block, time);
    return 0;
  }

  private writeBackIfVerified(core: number, block: number, time: number): void {
    const { caches } = this.ports;
    const cache = caches.holderOf(core, block);
    const slot = cache ? cache.find(block) : -1;
    if (cache && !this.isMarked(cache, slot) && this.controller.settings.writeBackVerified === 'on')
      caches.flush(core, block, time);
  }

  /** A gate before the first store to a line that is writable. */
  private beforeStore(core: number, cache: Cache, slot: number, time: number): number {
    const { ports, controller } = this;
    if (controller.isActing(core)) return 0;
    if (ports.lines.isVocal(core) && cache.stateAt(slot) === LineState.Exclusive) {
      // A remote slave may still owe a read of this line, so the write goes on the bus.
      cache.setState(slot, LineState.Owned);
      cache.notes[this.note].set(slot, 1);
      return 1;
    }
    if (ports.lines.isVocal(core) && !this.isMarked(cache, slot)) {
      if (!ports.order(time)) return 1;
      this.writeBackIfVerified(core, cache.addressAt(slot), time);
      cache.setState(slot, LineState.Modified);
    }
    cache.notes[this.note].set(slot, 1);
    return 0;
  }

  /** Data from a master carries its mark. */
  private sent(leg: Leg): void {
    if (leg.kind === LegKind.Data) leg.notes[this.signal] = Number(this.isUnverified);
  }

  private filled(core: number, cache: Cache, slot: number): void {
    const isWritten = cache.stateAt(slot) === LineState.Modified && !this.controller.isActing(core);
    cache.notes[this.note].set(slot, Number(isWritten || this.isUnverified));
  }

  private received(leg: Leg): boolean {
    const { ports, controller } = this;
    if (leg.kind === LegKind.Data) this.isUnverified = leg.notes[this.signal] === 1;
    if (leg.kind !== LegKind.Request || isUntracked(leg.purpose) || leg.requester >= controller.cores.length)
      return false;
    const isFromSlave = !ports.lines.isVocal(leg.requester);
    const grant = leg.purpose === Purpose.Read ? LineState.Shared : LineState.Modified;
    if (leg.port === Port.Home) {
      if (isFromSlave && !this.isSupplied && leg.purpose !== Purpose.Upgrade) {
        this.isUnverified = false;
        ports.lines.answerFromHome(leg, grant);
      }
      return isFromSlave;
    }
    if (leg.to === leg.requester) return false;
    if (isFromSlave) this.answerSlave(leg, grant);
    else if (ports.lines.isVocal(leg.to)) this.beforeMasterAnswers(leg);
    else if (leg.purpose !== Purpose.Read) this.slaveHearsWrite(leg);
    return isFromSlave;
  }

  /** To a master, a slave's request is a read. Its own slave must not see its unverified writes. */
  private answerSlave(leg: Leg, grant: LineState): void {
    const { lines, caches, config } = this.ports;
    const { cores } = this.controller;
    const slot =
      lines.isVocal(leg.to) && leg.purpose !== Purpose.Upgrade ? lines.locate(leg.to, leg.block) : -1;
    const cache = lines.holder(leg.to);
    if (slot < 0 || !isOwner(cache.stateAt(slot))) return;
    const isPartner = cores[leg.to].team === cores[leg.requester].team;
    if (isPartner && this.isMarked(cache, slot)) return;
    this.isSupplied = true;
    this.isUnverified = this.isMarked(cache, slot);
    cache.data.readWords(slot, 0, this.words);
    lines.answer(
      leg,
      this.words,
      grant,
      Math.max(leg.time, cache.settledAt[slot]) + config.coherence.supplyLatency,
    );
    if (!isPartner && cache.stateAt(slot) === LineState.Modified)
      caches.demote(leg.to, cache, slot, LineState.Owned);
  }

  /** When a master takes an unverified line, its slaves keep a copy, because it will not give them one. */
  private beforeMasterAnswers(leg: Leg): void {
    const { lines } = this.ports;
    const slot = lines.locate(leg.to, leg.block);
    const cache = lines.holder(leg.to);
    if (slot < 0 || !isOwner(cache.stateAt(slot))) return;
    this.isUnverified = this.isMarked(cache, slot);
    if (!this.isUnverified || leg.purpose === Purpose.Read) return;
    cache.data.readWords(slot, 0, this.words);
    for (const slave of this.controller.cores[leg.requester].team.members.slice(1)) {
      let held = lines.locate(slave.id, leg.block);
      if (held < 0 && this.lacksRoom(slave.id, leg.block))
        return this.controller.abandon('a slave had no room for a line');
      const holder = held < 0 ? this.ports.caches.of(slave.id)[0] : lines.holder(slave.id);
      if (held < 0) held = lines.fill(slave.id, leg.block, this.words, LineState.Modified, leg.time);
      holder.setState(held, LineState.Modified);
      holder.notes[this.note].set(held, 1);
    }
  }

  private slaveHearsWrite(leg: Leg): void {
    const { cores } = this.controller;
    if (cores[leg.to].team !== cores[leg.requester].team) this.ports.lines.drop(leg.to, leg.block);
  }
}
