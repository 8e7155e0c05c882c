import type { Post } from '../../machine/events.ts';
import type { HartNotes } from '../../machine/hart-control.ts';
import type { Ports } from '../../machine/ports.ts';
import { Flusher } from '../recovery/flusher.ts';
import { silentNodes } from '../recovery/repair.ts';
import type { TransactionWatch } from '../recovery/transaction-watch.ts';
import type { DirectoryControllers } from './controller.ts';
import { Kind, type MemoryLogs } from './log.ts';
import type { ProtectedPages } from './pages.ts';
import { type Settings, STATISTICS } from './settings.ts';

export interface Checkpoint {
  number: number;
  /** When it began, and when it was committed. */
  cycle: number;
  committedAt: number;
  notes: HartNotes[];
  /** Where each node's part of it starts in the log. */
  starts: number[];
}

export interface Parts {
  pages: ProtectedPages;
  logs: MemoryLogs;
  controllers: DirectoryControllers;
  watch: TransactionWatch;
}

type Step = 'begin' | 'flush' | 'mark' | 'commit' | 'resume';

interface State {
  /** The recovery point, and then those too young to be one. */
  committed: Checkpoint[];
  /** The one being taken, from the interrupt on. */
  taking: (Checkpoint & { flushing: number }) | null;
  isPaused: boolean;
  next: number;
}

const POLL = 1000;

/** Global checkpoints: stop, flush every cache, and commit in two phases (section 3.2.3). */
export class Checkpoints {
  private readonly state: State;
  private readonly flusher: Flusher;
  private readonly postStep: Post<Step>;
  private readonly postSafe: Post<number>;
  /** Its payload is the nodes that have not answered since it was set. */
  private readonly postTimeout: Post<number[]>;
  /** A log with fewer free entries than this might not hold a whole flush. */
  private readonly reserve: number;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly parts: Parts,
  ) {
    const { harts, caches, config } = ports;
    const lines = caches.of(0).reduce((sum, cache) => sum + cache.slots, 0);
    this.reserve = Math.min(config.cores * lines, parts.logs.logs[0].capacity / 2);
    this.counts = ports.statistics.declare(STATISTICS);
    this.flusher = new Flusher(ports, { flushed: () => this.flushed() });
    this.postStep = ports.timer('checkpoint', (step: Step) => this[step]());
    this.postSafe = ports.timer('safe', (number: number) => this.promote(number));
    this.postTimeout = ports.timer('barrier timeout', (silent: number[]) => this.timeOut(silent));
    const first = { number: 0, cycle: 0, committedAt: 0, notes: [], starts: [] };
    this.state = ports.state.data<State>('revive checkpoints', {
      committed: [first],
      taking: null,
      isPaused: false,
      next: 1,
    });
    for (const core of harts.all) this.writeMark(core, first);
    parts.controllers.onLogged = (node) => {
      if (settings.interval > 0 && !this.state.isPaused && this.isTight(node)) this.interrupt(ports.soon());
    };
    this.start(0);
  }

  get recoveryPoint(): Checkpoint {
    return this.state.committed[0];
  }

  start(time: number): void {
    this.state.isPaused = false;
    if (this.settings.interval > 0) this.postStep(time + this.settings.interval, 'begin');
  }

  /** For a recovery: forgets all but the recovery point. */
  abandon(): void {
    for (const post of [this.postStep, this.postSafe, this.postTimeout]) post.cancel();
    for (const core of this.ports.harts.all) this.flusher.cancel(core);
    Object.assign(this.state, { committed: [this.recoveryPoint], taking: null, isPaused: true });
  }

  private isTight(node: number): boolean {
    const log = this.parts.logs.logs[node];
    return log.capacity - log.length <= this.reserve;
  }

  private interrupt(time: number): void {
    this.state.isPaused = true;
    this.postStep.cancel();
    this.postStep(time, 'begin');
  }

  private begin(): void {
    const { ports, state, settings } = this;
    const cycle = ports.now();
    for (const core of ports.harts.all) ports.harts.hold(core);
    state.isPaused = true;
    state.taking = {
      number: state.next++,
      cycle,
      committedAt: 0,
      notes: [],
      starts: [],
      flushing: ports.config.cores,
    };
    this.postStep(cycle + settings.interrupt, 'flush');
    this.postTimeout(cycle + settings.timeout, silentNodes(ports));
  }

  /**
   * A node that is still flushing answers when it is asked again, so only one that has been silent for a whole timeout, or
   * whose writeback has been lost, is given up on.
   */
  private timeOut(silent: number[]): void {
    const { ports, settings } = this;
    const { harts, caches } = ports;
    const absent = harts.all.find((core) => silent.includes(core) || caches.flushedAt(core) === Infinity);
    if (absent === undefined) this.postTimeout(ports.now() + settings.timeout, silentNodes(ports));
    else ports.alarm(`core ${absent} did not reach a checkpoint's barrier`, absent);
  }

  private flush(): void {
    const { ports, parts } = this;
    const now = ports.now();
    if (!parts.watch.isQuiet) return this.postStep(now + POLL, 'flush');
    for (const core of ports.harts.all)
      this.flusher.start(core, { blocks: ports.caches.dirtyBlocks(core) }, now);
  }

  private flushed(): void {
    const { taking } = this.state;
    const now = this.ports.now();
    if (!taking || --taking.flushing > 0) return;
    this.counts.flushCycles[0] += now - taking.cycle - this.settings.interrupt;
    this.afterBarrier('mark');
  }

  /** The barrier waits for every parity update. If one is lost, its own timeout ends the wait. */
  private afterBarrier(step: Step): void {
    const { pages, logs } = this.parts;
    this.postStep(
      Math.max(this.ports.now(), pages.parity.doneAt, logs.parity.doneAt) + this.settings.barrier,
      step,
    );
  }

  /** A barrier that some node never reaches stays shut until its timeout. */
  private get haveAllArrived(): boolean {
    return silentNodes(this.ports).length === 0;
  }

  private mark(): void {
    const { taking } = this.state;
    if (!taking || !this.haveAllArrived) return;
    for (const core of this.ports.harts.all) this.writeMark(core, taking, this.ports.now());
    this.afterBarrier('commit');
  }

  /** A core's registers go into its node's log, just before the mark. */
  private writeMark(core: number, checkpoint: Checkpoint, time?: number): void {
    const { logs } = this.parts;
    const { data } = logs.entry;
    const { words, notes } = this.ports.harts.save(core);
    checkpoint.notes[core] = notes;
    checkpoint.starts[core] = logs.logs[core].ends.head;
    for (let at = 0; at < words.length; at += data.length) {
      data.fill(0).set(words.subarray(at, at + data.length));
      logs.append(core, Kind.Context, checkpoint.number, time);
    }
    data.fill(0);
    logs.append(core, Kind.Commit, checkpoint.number, time);
  }

  private commit(): void {
    const { ports, state, settings } = this;
    const { taking } = state;
    if (!taking || !this.haveAllArrived) return;
    const now = (taking.committedAt = ports.now());
    state.committed.push(taking);
    state.taking = null;
    this.parts.controllers.reset();
    this.postTimeout.cancel();
    this.postSafe(now + settings.detectionBound, taking.number);
    this.counts.checkpoints[0]++;
    ports.show({
      cycle: taking.cycle,
      until: now,
      label: 'checkpoint',
      text: `all caches were flushed for checkpoint ${taking.number}`,
    });
    this.postStep(now, 'resume');
  }

  /** With a log that is nearly full, the cores wait until an old checkpoint's entries may be freed. */
  private resume(): void {
    const { ports, state, settings } = this;
    const { harts } = ports;
    const now = ports.now();
    if (state.committed.length > 1 && harts.all.some((node) => this.isTight(node)))
      return this.postStep(
        Math.max(now + POLL, state.committed[1].committedAt + settings.detectionBound),
        'resume',
      );
    for (const core of harts.all) harts.release(core);
    this.start(now);
  }

  private promote(number: number): void {
    const { ports, state } = this;
    const index = state.committed.findIndex((checkpoint) => checkpoint.number === number);
    if (index < 0) return;
    const { committedAt, starts, notes } = state.committed[index];
    const wait = ports.recovery.waitFor(committedAt);
    if (wait > 0) return this.postSafe(ports.now() + wait, number);
    state.committed.splice(0, index);
    const { logs, state: logState } = this.parts.logs;
    logState.hasWrapped = logs.some(({ ends }, node) => ends.tail > starts[node]);
    for (const core of ports.harts.all) {
      logs[core].free(Math.max(starts[core], logs[core].ends.tail));
      ports.harts.commit(core, notes[core]);
    }
  }
}
