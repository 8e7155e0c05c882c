import { Core } from '../core/core.ts';
import type { Environment } from '../core/environment.ts';
import type { CoreHooks } from '../core/hooks.ts';
import { CORE_STATISTICS, CYCLE_STATISTICS } from '../core/statistics.ts';
import { latencies } from '../core/timing.ts';
import { Translator } from '../core/translation/translator.ts';
import { Statistics } from '../declarations/statistics.ts';
import { DecodeCache } from '../isa/decoder.ts';
import type { AddressMap } from '../memory/address-map.ts';
import type { Cache } from '../memory/cache.ts';
import { Hierarchy } from '../memory/hierarchy.ts';
import type { FetchMap } from '../program/code-image.ts';
import { loadProgram } from '../program/loader.ts';
import type { Program } from '../program/program.ts';
import { StateRegistry } from '../state/registry.ts';
import { Clint } from './clint.ts';
import { deadlockOf, describeDeadlock } from './deadlock.ts';
import type { Ending } from './ending.ts';
import type { EventOptions, Post } from './events.ts';
import type { HartCompanion } from './hart-control.ts';
import { Host } from './host.ts';
import type { MachineConfig } from './parameters.ts';
import { Recovery } from './recovery.ts';
import { Region } from './region.ts';
import { Scheduler } from './scheduler.ts';
import type { CodeRemark } from './speculation-control.ts';
import { SPIN_PERIOD, SpinWatch } from './spin-watch.ts';
import { Timeline } from './timeline.ts';

export interface MachineOptions {
  /** How many harts start at the entry point. */
  harts: number;
  /** The most bytes that the program may write. */
  outputLimit: number;
  seed: number;
}

/** A multiprocessor with a program loaded. It shares nothing with any other machine in the process. */
export class Machine implements Environment {
  readonly state = new StateRegistry();
  readonly timeline = this.state.asRecord(() => new Timeline(this.state));
  readonly statistics: Statistics;
  readonly scheduler: Scheduler;
  readonly hierarchy: Hierarchy;
  readonly map: AddressMap;
  readonly clint: Clint;
  readonly decoded: DecodeCache;
  readonly translator: Translator;
  readonly outside: Host;
  readonly region: Region;
  readonly cores: Core[];
  readonly spinWatch: SpinWatch;
  readonly recovery: Recovery;
  readonly hooks: CoreHooks = { contact: undefined, added: undefined, stalled: undefined };
  readonly companions: HartCompanion<unknown>[] = [];
  readonly seed: number;
  readonly harts: number;
  /** What a scheme calls each core that works with others, such as `mute`. */
  roleOf: (core: number) => string | undefined = () => undefined;
  /** What a scheme has made of the instruction at an address, for people. */
  remarkOn: (address: number) => CodeRemark | undefined = () => undefined;
  /** Schemes' caches of guesses, which are outside the hierarchy. */
  readonly sideCaches: Cache[] = [];
  /** Set if a scheme has replaced the code that is fetched. */
  fetchMap: FetchMap | undefined = undefined;
  /** `reached` is the grid point up to which the machine has run, or the cycle at which it ended. */
  private readonly progress: { reached: number; ending: Ending | null };

  constructor(
    readonly config: MachineConfig,
    readonly program: Program,
    options: MachineOptions,
  ) {
    const { state } = this;
    this.seed = options.seed;
    this.harts = config.harts ?? config.cores;
    this.progress = state.data('machine', { reached: 0, ending: null });
    this.statistics = new Statistics(state, config.cores);
    this.scheduler = new Scheduler(state, config.cores, this.harts, config.quantum);
    this.map = program.addressMap(config.memory.size);
    const { statistics, scheduler, map } = this;
    this.hierarchy = new Hierarchy({
      config,
      state,
      statistics,
      clock: scheduler.clock,
      map,
      seed: options.seed,
    });
    this.clint = new Clint(state, this.harts, config.frequency);
    this.clint.onChange = (hart) => {
      if (this.harts === config.cores) scheduler.reconsider(hart);
      else for (const core of this.cores) if (core.hart.id === hart) scheduler.reconsider(core.id);
    };
    this.decoded = new DecodeCache(latencies(config));
    this.translator = new Translator(program.executable.segments);
    this.recovery = new Recovery(this);
    this.outside = new Host(
      state,
      program,
      map,
      { ...options, cores: config.cores },
      (kind, detail, exitCode) => this.recovery.conclude({ kind, detail, exitCode: exitCode ?? null }),
    );
    this.region = state.asRecord(() => new Region(this));
    this.cores = Array.from({ length: config.cores }, (_, id) => new Core(this, id));
    this.spinWatch = state.asRecord(() => new SpinWatch(this));

    const started = this.cores.slice(0, options.harts);
    loadProgram(
      program,
      this.hierarchy.memory,
      started.map((core) => core.hart),
    );
    for (const core of started) core.progress.status = 'running';
    for (const core of this.cores) this.scheduler.add(core);
  }

  get ending(): Ending | null {
    return this.progress.ending;
  }

  /** The cycle at which the machine stands. */
  get cycle(): number {
    return this.progress.reached;
  }

  get instructions(): number {
    return this.statistics.total(CORE_STATISTICS.instructions.name);
  }

  /** The running core's clock, or the time of the event being handled. */
  now(): number {
    const { current, clock } = this.scheduler;
    return current < 0 ? clock.now : this.cores[current].now();
  }

  /** The cycle for an event that must come right after the current instruction. The running core breaks off for it. */
  soon(): number {
    const { scheduler } = this;
    if (scheduler.current < 0) return scheduler.clock.now;
    this.cores[scheduler.current].yield();
    return Math.max(scheduler.clock.now, Math.min(this.now(), scheduler.nextTime));
  }

  /** Defines an event that may be posted in a core's turn, which then ends, so that the core cannot run past it. */
  timer<Payload>(name: string, handle: (payload: Payload) => void, options?: EventOptions): Post<Payload> {
    const { scheduler } = this;
    const post = scheduler.events.define(name, handle, options);
    const set = (time: number, payload: Payload): void => {
      if (scheduler.current >= 0) this.cores[scheduler.current].yield();
      if (time < Infinity) post(Math.max(time, scheduler.clock.now), payload);
    };
    return Object.assign(set, { cancel: post.cancel });
  }

  /** Runs to the first grid point from `cycle` on, or to the end. Where it is made to stop changes nothing. */
  runUntil(cycle: number): void {
    if (this.ending) return;
    const { scheduler, progress } = this;
    const stop = Math.max(progress.reached, scheduler.gridBelow(cycle + scheduler.quantum - 1));
    const period = scheduler.gridBelow(SPIN_PERIOD + scheduler.quantum - 1);
    do {
      const from =
        progress.reached % period === 0 && scheduler.nextTime < Infinity
          ? Math.max(progress.reached, scheduler.nextTime)
          : progress.reached;
      const look = (Math.floor(from / period) + 1) * period;
      const pause = scheduler.runUntil(Math.min(stop, look));
      if (pause === 'reached') progress.reached = Math.min(stop, look);
      if (pause === 'stopped') progress.reached = this.synchronise();
      else if (pause === 'deadlock' || (look <= stop && this.spinWatch.look())) this.endInDeadlock();
    } while (!this.ending && progress.reached < stop);
  }

  /** Ends the run from outside the program. */
  end(kind: 'hang' | 'due', detail: string): void {
    this.finish({ kind, detail, exitCode: null });
  }

  /** Only the first ending counts. Output that is still held is lost if an error was detected. */
  finish(ending: Ending): void {
    if (this.ending) return;
    const { scheduler } = this;
    this.progress.ending = ending;
    if (ending.kind !== 'due') this.outside.journal.commitAll();
    scheduler.clock.isStopped = true;
    if (scheduler.current >= 0) this.cores[scheduler.current].yield();
    else this.progress.reached = this.synchronise();
  }

  /** Each statistic for each core. Cycles that a core has not booked yet go to what it is doing now. */
  coreStatistics(): Record<string, number[]> {
    const statistics = this.statistics.perCore();
    for (const { id, progress, timing, waitingCause, isHeld } of this.cores) {
      const { name } = CYCLE_STATISTICS[progress.status === 'running' && !isHeld ? 'units' : waitingCause];
      statistics[name][id] += Math.max(0, this.cycle - timing.booked);
    }
    return statistics;
  }

  /** Between turns: every core finishes the instructions that it has begun, and waits for the last. Returns that cycle. */
  synchronise(): number {
    const { cores, scheduler } = this;
    for (const core of cores) core.waitUntil('idle', 0);
    const cycle = Math.max(
      this.ending ? this.cycle : 0,
      scheduler.clock.now,
      ...cores.map(({ progress }) => progress.clock),
    );
    for (const core of cores) {
      core.waitUntil(core.waitingCause, cycle);
      scheduler.reconsider(core.id);
    }
    return cycle;
  }

  private endInDeadlock(): void {
    const deadlock = deadlockOf(this);
    this.recovery.conclude({ kind: 'hang', detail: describeDeadlock(deadlock), exitCode: null, deadlock });
  }
}
