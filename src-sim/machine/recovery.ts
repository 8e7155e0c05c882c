import type { BitArray } from '../state/bit-array.ts';
import { plural } from '../text.ts';
import type { Ending } from './ending.ts';
import type { Post } from './events.ts';
import type { Machine } from './machine.ts';
import type { TimelineEvent } from './timeline.ts';

export interface Alarm {
  cycle: number;
  /** Who raised it. */
  source: string;
  reason: string;
  /** The core in error, if the detector knows. */
  core?: number;
}

/** Where a code has found bits that it cannot correct. */
export interface Damage {
  array: BitArray;
  entry: number;
}

export interface Detector {
  /** The cycle up to which it has verified the machine. */
  checkedUpTo(): number;
  /** For one that verifies in batches: something waits for it to get to `stamp`. */
  hurry?(stamp: number): void;
  /** It finishes checking a core's instructions only at the end of each basic block. */
  isByBlock?: boolean;
}

/** A machine has at most one. */
export interface Recoverer {
  /** Whether some harts may roll back while others go on. */
  scope: 'all' | 'some';
  /**
   * Whether the recovery point relies on these bits of a cache or home. It is asked at the very read, since the rest of
   * that transaction may move them to where they get good check bits.
   */
  reliesOn?(damage: Damage): boolean;
  /** Called between turns, before anything else is ordered. */
  recover(alarm: Alarm): void;
  /** Cores that seem to stand still are its doing. */
  isBusy?(): boolean;
}

export interface Rollback {
  cores: number[];
  /** For each of them, the cycle of the state that it has again. */
  backTo: number[];
  /** The cycle at which they go on. */
  until: number;
  text: string;
}

interface State {
  alarms: Alarm[];
  /** The program's end, while it waits for the detectors. */
  closing: { ending: Ending; stamp: number; notBefore: number } | null;
  spares: number;
  /** Alarms since the last checkpoint that became safe: for each core, and last those that named none. */
  attempts: number[];
  /** The cores that have been at work at each of those last alarms, and have had no checkpoint between them. */
  stuck: number[];
}

/** The bit with which the end of the program holds the cores. */
const CLOSING = 1;
const POLL = 100;
/** Beyond this many, recoveries no longer lengthen a run's budget, so that one that never gets anywhere ends. */
const MOST_EXCUSED = 1000;
const MOST_RETRIES = 10_000;

/** What joins detectors to a recovery scheme: alarms, how far each has checked, rollbacks, spares and the program's end. */
export class Recovery {
  readonly detectors: Detector[] = [];
  readonly rollbackListeners: ((rollback: Rollback) => void)[] = [];
  /** Told that a core is new hardware. */
  readonly replacementListeners: ((core: number) => void)[] = [];
  /** The longest that any scheme's timeout can take to notice that the machine stands still. */
  patience = 0;
  private recoverer: Recoverer | undefined;
  private isEssential = false;
  /** The cores that have been rolled back for the alarms in hand. */
  private readonly undone = new Set<number>();
  private readonly state: State;
  /** The cycles excused so far, and when each core went on after its last rollback. */
  private readonly spent: { cycles: number; resumedAt: number[] };
  private readonly postAlarm: Post<null>;
  private readonly postClose: Post<null>;

  constructor(private readonly machine: Machine) {
    const { state, config, scheduler } = machine;
    this.state = state.data<State>('recovery', {
      alarms: [],
      closing: null,
      spares: config.spares,
      attempts: new Array<number>(config.cores + 1).fill(0),
      stuck: [],
    });
    this.spent = state.data('recovery time', {
      cycles: 0,
      resumedAt: new Array<number>(config.cores).fill(0),
    });
    this.postAlarm = scheduler.events.define('alarm', () => this.handOver(), { wakes: true });
    this.postClose = scheduler.events.define('close', () => this.tryToClose(), { wakes: true });
  }

  get isAdopted(): boolean {
    return this.recoverer !== undefined;
  }

  get isBusy(): boolean {
    return this.recoverer?.isBusy?.() ?? false;
  }

  /** The cycles that timeouts and recoveries so far may add to a run. */
  get allowance(): number {
    return this.patience + this.spent.cycles;
  }

  adopt(recoverer: Recoverer): void {
    this.recoverer = recoverer;
    this.machine.outside.journal.scope = recoverer.scope;
  }

  /** Cycles until it is worth asking again whether every detector has verified up to `stamp`; 0 if they have. */
  waitFor(stamp: number, isMidBlock = false): number {
    if (this.state.alarms.length > 0) return POLL;
    let wait = 0;
    for (const detector of this.detectors) {
      if (isMidBlock && detector.isByBlock) continue;
      const lag = stamp - detector.checkedUpTo();
      if (lag > 0) detector.hurry?.(stamp);
      wait = Math.max(wait, lag === Infinity ? POLL : Math.ceil(detector.hurry ? Math.min(lag, POLL) : lag));
    }
    return wait;
  }

  /** Whether an alarm that names this core, or that names none, has yet to reach the recovery scheme. */
  isAccused(core: number | undefined): boolean {
    const { alarms } = this.state;
    return alarms.length > 0 && alarms.some((alarm) => alarm.core === core);
  }

  alarm(source: string, reason: string, core?: number, damage?: Damage): void {
    const { machine, state, recoverer } = this;
    const isFatal = this.isEssential || (damage && (damage.array.housing || recoverer?.reliesOn?.(damage)));
    if (machine.ending || (!isFatal && this.isAccused(core))) return;
    const alarm = { cycle: machine.now(), source, reason, core };
    machine.timeline.add({ cycle: alarm.cycle, kind: 'alarm', source, core, text: reason });
    if (!recoverer) return machine.end('due', `${source}: ${reason}`);
    if (isFatal) return this.fail(alarm, 'the recovery point itself is damaged');
    if (state.alarms.push(alarm) === 1) this.postAlarm(machine.soon(), null);
  }

  /** Runs reads of state of which there is no other copy. An alarm that they raise cannot be recovered from. */
  essentially<T>(read: () => T): T {
    const before = this.isEssential;
    this.isEssential = true;
    const value = read();
    this.isEssential = before;
    return value;
  }

  fail({ source, reason }: Alarm, why: string): void {
    this.machine.end('due', `${source}: ${reason}; not recovered, because ${why}`);
  }

  excuse(cycles: number): void {
    const { timeline } = this.machine;
    if (timeline.count('alarm') <= MOST_EXCUSED && timeline.retries.count <= MOST_RETRIES)
      this.spent.cycles += cycles;
  }

  /** Returns the event for the timeline. */
  rolledBack(alarm: Alarm, rollback: Rollback): Omit<TimelineEvent, 'source'> {
    const { cores, until, text } = rollback;
    const backTo = Math.min(...rollback.backTo);
    const { resumedAt } = this.spent;
    // Work that an earlier rollback to the same checkpoint undid is not lost again.
    const workedFrom = Math.min(...cores.map((core, i) => Math.max(rollback.backTo[i], resumedAt[core])));
    const cost = {
      cycles: Math.max(0, until - alarm.cycle),
      lostWork: Math.max(0, alarm.cycle - workedFrom),
    };
    this.excuse(cost.cycles + cost.lostWork);
    for (const core of cores) {
      this.undone.add(core);
      resumedAt[core] = Math.max(resumedAt[core], until);
    }
    for (const listener of this.rollbackListeners) listener(rollback);
    const each = rollback.backTo.some((cycle) => cycle !== backTo) && { eachBackTo: rollback.backTo };
    return {
      cycle: alarm.cycle,
      kind: 'recovery',
      label: 'rollback',
      cores,
      until,
      backTo,
      ...each,
      text,
      cost,
    };
  }

  /** One of a core's checkpoints has become safe. */
  progressed(core: number): void {
    const { state } = this;
    state.attempts[core] = 0;
    // A core that spins while it waits for a stuck one has checkpoints too.
    if (state.stuck.length > 0) state.stuck = state.stuck.filter((other) => other !== core);
    if (state.stuck.length === 0) state.attempts[state.attempts.length - 1] = 0;
  }

  /** Puts a spare in a core's place, with all of its node that has died. Returns false if there is none left. */
  replace(core: number): boolean {
    const { machine, state } = this;
    if (state.spares === 0) return false;
    state.spares--;
    const { dead } = machine.hierarchy.fabric;
    dead.caches = dead.caches.filter((node) => node !== core);
    dead.homes = dead.homes.filter((node) => node !== core);
    machine.cores[core].progress.status = 'unused';
    for (const listener of this.replacementListeners) listener(core);
    machine.state.announceOutsideChange();
    const text = `a spare took the place of core ${core}; ${plural(state.spares, 'spare')} left`;
    machine.timeline.add({
      cycle: machine.now(),
      kind: 'activity',
      source: 'machine',
      label: 'spare',
      core,
      text,
    });
    return true;
  }

  /**
   * The program has exited, crashed or deadlocked. That stands once every detector has verified all that led to it, and
   * for a deadlock once every timeout has had its chance. Meanwhile the cores wait, with the last instruction undone.
   */
  conclude(ending: Ending): void {
    const { machine, state } = this;
    if (machine.ending || state.closing) return;
    const clocks = ending.deadlock ? machine.cores.map(({ progress }) => progress.clock) : [];
    const stamp = Math.max(machine.now(), ...clocks);
    const patience = ending.deadlock ? this.patience : 0;
    if (patience === 0 && this.waitFor(stamp) === 0) return machine.finish(ending);
    state.closing = { ending, stamp, notBefore: stamp + patience };
    for (const core of machine.cores) core.hold(CLOSING);
    this.postClose(state.closing.notBefore, null);
  }

  private tryToClose(): void {
    const { machine, state } = this;
    if (!state.closing) return;
    const wait = this.waitFor(state.closing.stamp);
    if (wait > 0) this.postClose(machine.now() + wait, null);
    else machine.finish(state.closing.ending);
  }

  private noteStuck(isFirst: boolean): void {
    const { machine, state } = this;
    state.stuck = machine.cores
      .filter(({ id }) => isFirst || state.stuck.includes(id))
      .flatMap(({ id, progress: { status } }) => (status === 'running' || status === 'blocked' ? id : []));
  }

  /** Such a node is for the recovery scheme to replace, since it must know what was lost with it. */
  private hasDeadPart(node: number): boolean {
    const { cores, hierarchy } = this.machine;
    return cores[node].progress.status === 'dead' || hierarchy.fabric.dead.homes.includes(node);
  }

  private handOver(): void {
    const { machine, state } = this;
    if (state.closing) {
      state.closing = null;
      this.postClose.cancel();
      for (const core of machine.cores) core.release(CLOSING, machine.now());
    }
    this.undone.clear();
    for (const alarm of state.alarms.splice(0)) {
      const { core = machine.cores.length } = alarm;
      if (machine.ending || this.undone.has(core)) continue;
      this.excuse(this.patience);
      if (alarm.core === undefined) this.noteStuck(state.attempts[core] === 0);
      if (++state.attempts[core] > machine.config.retries) {
        if (alarm.core === undefined || !(this.hasDeadPart(core) || this.replace(core)))
          return this.fail(alarm, `it came back after ${plural(machine.config.retries, 'rollback')}`);
        state.attempts[core] = 1;
      }
      this.recoverer?.recover(alarm);
    }
  }
}
