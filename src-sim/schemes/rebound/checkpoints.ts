import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { RandomStream } from '../../state/random.ts';
import { Flusher } from '../recovery/flusher.ts';
import { nameCores, sendSurely } from '../recovery/repair.ts';
import type { SavedHarts } from '../recovery/saved-harts.ts';
import type { DepSets } from './dep-sets.ts';
import type { WritebackLog } from './log.ts';
import { type Settings, STATISTICS } from './settings.ts';

export interface Parts {
  sets: DepSets;
  log: WritebackLog;
  registers: SavedHarts;
}

interface Member {
  core: number;
  /** The interval that the checkpoint opens. */
  interval: number;
  drainedAt: number | null;
}

interface Checkpoint {
  members: Member[];
  cycle: number;
  /** When the members began to write back. */
  startedAt: number;
  completedAt: number;
  areStopped: boolean;
}

interface State {
  draining: Checkpoint[];
  /** Complete and not yet safe, oldest first. */
  ripening: Checkpoint[];
  /** For each core: its count of instructions or cycles at its last checkpoint, and when its last rollback ends. */
  counted: number[];
  busyUntil: number[];
  /** Stalled for a Dep set, or for room in its log. */
  isWaiting: boolean[];
  /** BarCK has been sent, and once all have arrived, who holds back the release. */
  barrier: { last: number | null } | null;
}

const BACKOFF = 2000;

/** The distributed checkpointing protocol (section 3.3.4), with delayed writebacks and checkpoints at barriers (section 4). */
export class Checkpoints {
  private readonly state: State;
  private readonly flusher: Flusher;
  private readonly random: RandomStream;
  private readonly postLook: Post<number>;
  private readonly postSafe: Post<void>;
  private readonly postBarrier: Post<number>;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly parts: Parts,
  ) {
    const { harts } = ports;
    const zeros = (): number[] => harts.all.map(() => 0);
    this.state = ports.state.data<State>('rebound', {
      draining: [],
      ripening: [],
      counted: zeros(),
      busyUntil: zeros(),
      isWaiting: harts.all.map(() => false),
      barrier: null,
    });
    this.random = new RandomStream(ports.state, ports.seed, 'rebound backoff');
    this.counts = ports.statistics.declare(STATISTICS);
    this.flusher = new Flusher(ports, {
      flushed: (core) => this.drained(core),
      isDue: (core, block) => !this.checkpointOf(core) || parts.log.isDelayed(core, block),
    });
    this.postLook = ports.timer('look', (core: number) => this.look(core));
    this.postSafe = ports.timer('safe', () => this.promote());
    this.postBarrier = ports.timer('barrier', (core: number) => this.announceBarrier(core));
    parts.log.onFilling = (core) => this.lookAt(core, ports.soon());
    ports.hookCores({ contact: (core) => this.lookAt(core, ports.soon()) });
    if (settings.barrierCheckpoint === 'on') ports.onBarrier((core, isLast) => this.arrive(core, isLast));
    for (const core of harts.all) this.lookAt(core, 0);
  }

  /** Takes cores that roll back out of their checkpoints, which go on without them. */
  withdraw(cores: readonly number[], until: number): void {
    const { state } = this;
    for (const checkpoint of [...state.draining, ...state.ripening])
      checkpoint.members = checkpoint.members.filter(({ core }) => !cores.includes(core));
    if (cores.includes(state.barrier?.last ?? -1)) state.barrier = null;
    for (const core of cores) {
      this.flusher.cancel(core);
      state.busyUntil[core] = until;
      state.counted[core] = this.settings.intervalUnit === 'cycles' ? until : this.countOf(core);
      this.lookAt(core, until);
    }
    for (const checkpoint of [...state.draining]) this.completeIfDrained(checkpoint);
  }

  private countOf(core: number): number {
    return this.settings.intervalUnit === 'cycles' ? this.ports.now() : this.ports.harts.instructions(core);
  }

  private leftOf(core: number): number {
    return this.settings.interval - (this.countOf(core) - this.state.counted[core]);
  }

  private checkpointOf(core: number): Checkpoint | undefined {
    return this.state.draining.find(({ members }) => members.some((member) => member.core === core));
  }

  private lookAt(core: number, time: number): void {
    this.postLook.cancel((other) => other === core);
    this.postLook(time, core);
  }

  /** A core wants a checkpoint when its interval is over, after output, and when its log fills. */
  private look(core: number): void {
    const { ports, settings } = this;
    const { sets, log, registers } = this.parts;
    const now = ports.now();
    const left = this.leftOf(core);
    const isAtBarrier = this.state.barrier?.last === core;
    const hasOutput = ports.harts.hasCalledSince(core, registers.notes(core, sets.current(core).slot));
    const isFilling = log.isHalfFull(core);
    if (left > 0 && !isAtBarrier && !hasOutput && !isFilling) {
      const { model, width } = ports.config.core;
      if (this.state.isWaiting[core] && !this.checkpointOf(core)?.areStopped) ports.harts.release(core);
      this.state.isWaiting[core] = false;
      const rate = settings.intervalUnit === 'instructions' && model === 'out-of-order' ? width : 1;
      return this.postLook(now + Math.ceil(Math.max(left / rate, settings.interval / 100)), core);
    }
    // A log that is filling is freed only when a checkpoint becomes safe, so its core waits for that.
    this.state.isWaiting[core] ||= (left <= 0 && !sets.hasFree(core)) || isFilling;
    if (this.state.isWaiting[core]) ports.harts.hold(core);
    if ((isFilling && sets.of(core).length > 1) || !this.initiate(core, isAtBarrier))
      this.postLook(now + BACKOFF / 2 + this.random.below(BACKOFF), core);
  }

  private isBusy(core: number): boolean {
    const isDraining = this.checkpointOf(core) !== undefined;
    if (isDraining) this.flusher.hasten(core);
    return (
      isDraining ||
      this.state.busyUntil[core] > this.ports.now() ||
      !this.parts.sets.hasFree(core) ||
      !this.ports.harts.answers(core)
    );
  }

  /** Sends CK? from producer to producer. Returns the members and when the last has accepted, unless one is busy. */
  private gather(initiator: number, isGlobal: boolean): { cores: number[]; acceptedAt: number } | undefined {
    const { ports, settings } = this;
    const { sets } = this.parts;
    const slotOf = (core: number): number => sets.current(core).slot;
    const heardAt = new Map([[initiator, ports.now() + settings.messageCost]]);
    let acceptedAt = ports.now();
    for (const [core, time] of heardAt) {
      const asked = isGlobal
        ? core === initiator
          ? ports.harts.all
          : []
        : sets.producers[core].members(slotOf(core));
      for (const producer of asked) {
        if (heardAt.has(producer)) continue;
        const answeredAt = sendSurely(ports, core, producer, 0, time) + settings.messageCost;
        const isNeeded = isGlobal || sets.consumers[producer].has(slotOf(producer), core);
        // One that has moved on declines, but not before the checkpoint that covers the data is complete.
        if (
          (isNeeded || this.checkpointOf(producer) || !ports.caches.answers(producer)) &&
          this.isBusy(producer)
        )
          return undefined;
        acceptedAt = Math.max(
          acceptedAt,
          sendSurely(ports, producer, isNeeded ? initiator : core, 0, answeredAt),
        );
        if (isNeeded) heardAt.set(producer, answeredAt);
        else {
          this.counts.declines[producer]++;
          ports.harts.delay(producer, settings.messageCost);
        }
      }
    }
    return { cores: [...heardAt.keys()], acceptedAt };
  }

  private initiate(initiator: number, isAtBarrier: boolean): boolean {
    const { ports, settings, state, counts } = this;
    const { sets, log, registers } = this.parts;
    if (this.isBusy(initiator)) return false;
    const gathered = this.gather(initiator, isAtBarrier || settings.scope === 'global');
    if (!gathered) counts.busy[initiator]++;
    if (!gathered) return false;
    const cycle = ports.now();
    const { cores, acceptedAt } = gathered;
    const others = cores.slice(1).map((core) => sendSurely(ports, initiator, core, 0, acceptedAt));
    const startedAt = Math.max(acceptedAt, ...others) + settings.messageCost;
    const areStopped = isAtBarrier || settings.delayedWriteback === 'off';
    const members = cores.map((core): Member => {
      const blocks = log.delayDirtyLines(core);
      const { number, slot } = sets.open(core);
      registers.save(core, slot);
      state.counted[core] = this.countOf(core);
      counts.members[core]++;
      counts.syncDelay[core] += startedAt - cycle;
      if (areStopped || state.barrier?.last === core) ports.harts.hold(core);
      else ports.harts.release(core, startedAt);
      this.flusher.start(core, { blocks, isBackground: !areStopped }, startedAt);
      this.lookAt(core, startedAt);
      return { core, interval: number, drainedAt: null };
    });
    if (isAtBarrier) state.barrier = null;
    counts.checkpoints[initiator]++;
    state.draining.push({ members, cycle, startedAt, completedAt: 0, areStopped });
    return true;
  }

  private drained(core: number): void {
    const checkpoint = this.checkpointOf(core);
    for (const member of checkpoint?.members ?? [])
      if (member.core === core) member.drainedAt = this.ports.now();
    if (checkpoint) this.completeIfDrained(checkpoint);
  }

  private completeIfDrained(checkpoint: Checkpoint): void {
    const { ports, state, counts } = this;
    const { members, cycle, startedAt } = checkpoint;
    if (members.some(({ drainedAt }) => drainedAt === null)) return;
    const now = (checkpoint.completedAt = ports.now());
    state.draining = state.draining.filter((other) => other !== checkpoint);
    if (members.length === 0) return;
    const cores = members.map(({ core }) => core);
    const reportedAt = Math.max(
      now,
      ...cores.slice(1).map((core) => sendSurely(ports, core, cores[0], 0, now)),
    );
    for (const { core, drainedAt } of checkpoint.areStopped ? members : []) {
      const resumeAt = core === cores[0] ? reportedAt : sendSurely(ports, cores[0], core, 0, reportedAt);
      counts.writebackDelay[core] += (drainedAt ?? now) - startedAt;
      counts.imbalanceDelay[core] += now - (drainedAt ?? now);
      counts.syncDelay[core] += resumeAt - now;
      if (state.barrier?.last !== core) ports.harts.release(core, resumeAt);
    }
    ports.show({
      cycle,
      until: now,
      cores,
      label: 'checkpoint',
      text: `${nameCores(ports, cores)} took a checkpoint`,
    });
    if (state.ripening.push(checkpoint) === 1) this.postSafe(now + this.settings.detectionBound);
  }

  /** In the order completed, so that a consumer's checkpoint is never safe before its producer's. */
  private promote(): void {
    const { ports, state } = this;
    const { sets, log, registers } = this.parts;
    const now = ports.now();
    for (; state.ripening.length > 0; state.ripening.shift()) {
      const [{ members, completedAt }] = state.ripening;
      const wait = Math.max(
        completedAt + this.settings.detectionBound - now,
        ports.recovery.waitFor(completedAt + ports.config.quantum),
      );
      if (wait > 0) return this.postSafe(now + wait);
      for (const { core, interval } of members) {
        const intervals = sets.of(core);
        intervals.splice(
          0,
          intervals.findIndex(({ number }) => number === interval),
        );
        log.trim(core);
        ports.harts.commit(core, registers.notes(core, intervals[0].slot));
      }
    }
  }

  private arrive(core: number, isLast: boolean): void {
    const { ports, state } = this;
    if (!state.barrier && this.leftOf(core) <= this.settings.interval / 2) {
      state.barrier = { last: null };
      this.postBarrier(ports.soon(), core);
    }
    if (!isLast || state.barrier?.last !== null) return;
    state.barrier.last = core;
    ports.harts.hold(core);
    this.lookAt(core, ports.soon());
  }

  /** BarCK: every core starts writing back, whether it still computes or already waits. */
  private announceBarrier(sender: number): void {
    const { ports } = this;
    for (const core of ports.harts.all) {
      if (this.checkpointOf(core)) continue;
      const heardAt = core === sender ? ports.now() : sendSurely(ports, sender, core, 0, ports.now());
      this.flusher.start(core, { blocks: ports.caches.dirtyBlocks(core) }, heardAt);
    }
  }
}
