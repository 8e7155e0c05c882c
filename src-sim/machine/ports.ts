import type { CoreHooks } from '../core/hooks.ts';
import type { Statistics } from '../declarations/statistics.ts';
import { CacheControl } from '../memory/cache-control.ts';
import { HomeControl } from '../memory/home-control.ts';
import type { MemoryHooks } from '../memory/hooks.ts';
import { LineControl } from '../memory/line-control.ts';
import type { StateRegistry } from '../state/registry.ts';
import { watchBarriers } from './barriers.ts';
import { CodeControl } from './code-control.ts';
import type { EventOptions, Post } from './events.ts';
import { HartControl } from './hart-control.ts';
import type { Machine } from './machine.ts';
import type { MachineConfig } from './parameters.ts';
import type { Alarm, Damage, Detector, Recoverer, Recovery, Rollback } from './recovery.ts';
import { SpeculationControl } from './speculation-control.ts';
import type { RecoveryCost, Retry, TimelineEvent } from './timeline.ts';
import { UnitControl } from './unit-control.ts';

export interface NetworkPort {
  /**
   * Sends a message with `bytes` after its header, and returns when it arrives: never, if it is lost. It carries a code
   * and a sequence number, so one that is corrupted or misrouted is lost too, and a duplicate is ignored.
   */
  send(from: number, to: number, bytes: number, time: number): number;
  /** The same to every node, returning the last arrival. */
  broadcast(from: number, bytes: number, time: number): number;
  /** Gives every leg a number, which starts as 0, and returns its place in the leg's `notes`. */
  annotate(): number;
  /** Discards what is on its way, withdraws every open request, and routes around dead links from now on. */
  reset(): void;
  /** Every recovery does that before it announces its rollback. */
  onReset(listener: () => void): void;
}

export interface RecoveryPort extends Pick<
  Recovery,
  'waitFor' | 'isAccused' | 'essentially' | 'fail' | 'excuse' | 'replace'
> {
  /** Makes this the scheme that alarms go to. */
  adopt(recoverer: Recoverer): void;
  /** Publishes how far this scheme, as a detector, has verified the machine. */
  checks(checkedUpTo: Detector['checkedUpTo'], more?: Omit<Detector, 'checkedUpTo'>): void;
  /** Declares how long its timeouts can take to notice that the machine stands still. */
  timesOutWithin(cycles: number): void;
  /** Whether the machine has a recovery scheme. */
  isAdopted(): boolean;
  /** Whether cores that seem to stand still are the recovery scheme's doing. */
  isBusy(): boolean;
  rolledBack(alarm: Alarm, rollback: Rollback): void;
  onRollback(listener: (rollback: Rollback) => void): void;
}

/** All that a scheme has of the machine. */
export interface Ports {
  /** The scheme's own. */
  readonly id: string;
  readonly config: MachineConfig;
  readonly seed: number;
  /** Declares the scheme's own state, and gives the machine's arrays, whose accesses a scheme may watch. */
  readonly state: StateRegistry;
  readonly statistics: Statistics;
  readonly harts: HartControl;
  readonly code: CodeControl;
  readonly units: UnitControl;
  readonly caches: CacheControl;
  readonly lines: LineControl;
  readonly homes: HomeControl;
  readonly speculation: SpeculationControl;
  readonly network: NetworkPort;
  readonly recovery: RecoveryPort;
  hookMemory(hooks: MemoryHooks): void;
  hookCores(hooks: CoreHooks): void;
  onBarrier(arrived: (core: number, isLast: boolean) => void): void;
  /** The core whose instruction caused the current call, or undefined in a timer. */
  actingCore(): number | undefined;
  /** That core's clock, or the timer's cycle. */
  now(): number;
  /** For a timer that must come right after the current instruction, before anything else is ordered. */
  soon(): number;
  /** In a timer: every instruction executed so far began by this cycle. */
  horizon(): number;
  /** Gives the acting core the ordering point, if nothing comes before `time`. */
  order(time: number): boolean;
  /** Defines a timer, and returns the function that sets it. The payload must be plain data. */
  timer<Payload = void>(
    name: string,
    handle: (payload: Payload) => void,
    options?: EventOptions,
  ): Post<Payload>;
  /** Delays the acting core, if there is one. */
  stall(cycles: number): void;
  /** Puts some of its ordinary work on the timeline. */
  show(activity: Omit<TimelineEvent, 'kind' | 'source'>): void;
  /** An error that the scheme cannot put right itself. It goes to the recovery scheme; without one, the machine halts. */
  alarm(reason: string, core?: number, damage?: Damage): void;
  /** An error that the scheme has put right in place. */
  recovered(text: string, cost: RecoveryCost, core?: number): void;
  /** Work that is done again for a cause that the scheme cannot know, which may be an error or only a race. */
  retried(retry: Retry): void;
}

/** Where two schemes have the same hook, the second is asked if the first has no answer. */
function addHooks<Hooks extends object>(target: Hooks, more: Hooks): void {
  type Hook = (...values: unknown[]) => unknown;
  for (const [name, second] of Object.entries(more) as [string, Hook | undefined][]) {
    const hooks = target as Record<string, Hook | undefined>;
    const first = hooks[name];
    if (second)
      hooks[name] = first
        ? (a, b, c, d, e, f) => first(a, b, c, d, e, f) || second(a, b, c, d, e, f)
        : second;
  }
}

function networkOf(machine: Machine): NetworkPort {
  const { hierarchy, config, cores } = machine;
  const { fabric, networks } = hierarchy;
  return {
    send: (from, to, bytes, time) => fabric.signal(from, to, bytes, time),
    broadcast: (from, bytes, time) =>
      config.coherence.kind === 'snooping'
        ? fabric.signal(from, undefined, bytes, time)
        : Math.max(
            time,
            ...cores.map(({ id }) => (id === from ? time : fabric.signal(from, id, bytes, time))),
          ),
    onReset: (listener) => void hierarchy.drainListeners.push(listener),
    annotate: () => fabric.notes++,
    reset() {
      hierarchy.drain(machine.now());
      networks.requests.reroute();
      networks.replies.reroute();
    },
  };
}

function recoveryOf({ recovery, timeline }: Machine, source: string): RecoveryPort {
  return {
    adopt: (recoverer) => recovery.adopt(recoverer),
    checks: (checkedUpTo, more) => void recovery.detectors.push({ checkedUpTo, ...more }),
    timesOutWithin: (cycles) => void (recovery.patience = Math.max(recovery.patience, cycles)),
    isAdopted: () => recovery.isAdopted,
    isBusy: () => recovery.isBusy,
    waitFor: (stamp, isMidBlock) => recovery.waitFor(stamp, isMidBlock),
    isAccused: (core) => recovery.isAccused(core),
    essentially: (read) => recovery.essentially(read),
    fail: (alarm, why) => recovery.fail(alarm, why),
    excuse: (cycles) => recovery.excuse(cycles),
    replace: (core) => recovery.replace(core),
    rolledBack: (alarm, rollback) => timeline.add({ ...recovery.rolledBack(alarm, rollback), source }),
    onRollback: (listener) => void recovery.rollbackListeners.push(listener),
  };
}

/** `place` is the scheme's among those attached. */
export function portsOf(machine: Machine, source: string, place: number): Ports {
  const { config, state, statistics, scheduler, timeline, cores, hierarchy } = machine;
  return {
    id: source,
    config,
    seed: machine.seed,
    state,
    statistics,
    harts: new HartControl(machine, 2 << place),
    code: new CodeControl(machine),
    units: new UnitControl(machine),
    caches: new CacheControl(hierarchy, state, source),
    lines: new LineControl(hierarchy),
    homes: new HomeControl(hierarchy, state),
    speculation: new SpeculationControl(machine),
    network: networkOf(machine),
    recovery: recoveryOf(machine, source),
    hookMemory: (hooks) => addHooks(hierarchy.fabric.hooks, hooks),
    hookCores: (hooks) => addHooks(machine.hooks, hooks),
    onBarrier: (arrived) => addHooks(machine.hooks, watchBarriers(machine, arrived)),
    actingCore: () => (scheduler.current < 0 ? undefined : scheduler.current),
    now: () => machine.now(),
    soon: () => machine.soon(),
    horizon: () =>
      Math.min(scheduler.horizon, Math.max(machine.now(), ...cores.map(({ progress }) => progress.clock))),
    order: (time) => cores[scheduler.current].order(time),
    timer: (name, handle, options) => machine.timer(`${source} ${name}`, handle, options),
    stall(cycles) {
      if (scheduler.current >= 0) cores[scheduler.current].stall('scheme', cycles);
    },
    show: (activity) => timeline.add({ ...activity, kind: 'activity', source }),
    alarm: (reason, core, damage) => machine.recovery.alarm(source, reason, core, damage),
    recovered: (text, cost, core) =>
      timeline.add({ cycle: machine.now(), kind: 'recovery', source, core, text, cost }),
    retried({ cores, backTo, until, text }) {
      const cycle = machine.now();
      const cost = { cycles: Math.max(0, until - cycle), lostWork: Math.max(0, cycle - backTo) };
      machine.recovery.excuse(cost.cycles + cost.lostWork);
      machine.spinWatch.forget();
      timeline.addRetry({
        cycle,
        kind: 'activity',
        source,
        label: 'retry',
        cores,
        until,
        backTo,
        text,
        cost,
      });
    },
  };
}
