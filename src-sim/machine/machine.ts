import { Core } from '../core/core.ts';
import type { Environment } from '../core/environment.ts';
import { inOrderLatency } from '../core/in-order.ts';
import { CORE_STATISTICS, CYCLE_STATISTICS } from '../core/statistics.ts';
import { Statistics } from '../declarations/statistics.ts';
import { DecodeCache } from '../isa/decoder.ts';
import type { AddressMap } from '../memory/address-map.ts';
import { Hierarchy } from '../memory/hierarchy.ts';
import { Bus } from '../network/bus.ts';
import type { Network } from '../network/network.ts';
import { Torus } from '../network/torus.ts';
import { loadProgram } from '../program/loader.ts';
import type { Program } from '../program/program.ts';
import { StateRegistry } from '../state/registry.ts';
import { Clint } from './clint.ts';
import { describeDeadlock } from './deadlock.ts';
import type { Ending } from './ending.ts';
import { Host } from './host.ts';
import type { MachineConfig } from './parameters.ts';
import { Scheduler } from './scheduler.ts';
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
  readonly timeline = new Timeline(this.state);
  readonly statistics: Statistics;
  readonly scheduler: Scheduler;
  readonly network: Network;
  readonly hierarchy: Hierarchy;
  readonly map: AddressMap;
  readonly clint: Clint;
  readonly decoded: DecodeCache;
  readonly outside: Host;
  readonly cores: Core[];
  /** `reached` is the grid point up to which the machine has run, or the cycle at which it ended. */
  private readonly progress: { reached: number; ending: Ending | null };

  constructor(
    readonly config: MachineConfig,
    readonly program: Program,
    options: MachineOptions,
  ) {
    const { state } = this;
    this.progress = state.data('machine', { reached: 0, ending: null });
    this.statistics = new Statistics(state, config.cores);
    this.scheduler = new Scheduler(state, config.cores, config.quantum);
    this.network =
      config.coherence.kind === 'snooping'
        ? new Bus(state, this.scheduler.clock, config.network)
        : new Torus(state, this.scheduler.clock, config.cores, config.network);
    this.hierarchy = new Hierarchy(state, this.statistics, this.network, config, options.seed);
    this.map = program.addressMap(config.memory.size);
    this.clint = new Clint(state, config.cores, config.frequency);
    this.clint.onChange = (hart) => this.scheduler.reconsider(hart);
    this.decoded = new DecodeCache(inOrderLatency(config));
    this.outside = new Host(state, program, this.map, options.outputLimit, this.end.bind(this));
    this.cores = Array.from({ length: config.cores }, (_, id) => new Core(this, id));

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

  /** Runs to the first grid point from `cycle` on, or to the end. Where it is made to stop changes nothing. */
  runUntil(cycle: number): void {
    if (this.ending) return;
    const { scheduler, progress } = this;
    const stop = Math.max(progress.reached, scheduler.gridBelow(cycle + scheduler.quantum - 1));
    const pause = scheduler.runUntil(stop);
    if (pause === 'deadlock') this.end('hang', describeDeadlock(this.cores, this.program.executable.symbols));
    progress.reached = pause === 'reached' ? stop : this.lastClock();
  }

  /** Only the first ending counts. */
  end(kind: Ending['kind'], detail: string, exitCode: number | null = null): void {
    if (this.ending) return;
    const { scheduler } = this;
    this.progress.ending = { kind, detail, exitCode };
    scheduler.clock.isStopped = true;
    if (scheduler.current >= 0) this.cores[scheduler.current].isYielding = true;
    else this.progress.reached = this.lastClock();
  }

  /** Each statistic for each core. A core whose clock is behind the machine's has been idle since. */
  coreStatistics(): Record<string, number[]> {
    const statistics = this.statistics.perCore();
    for (const { id, progress } of this.cores) {
      const { name } = progress.status === 'blocked' ? CYCLE_STATISTICS.data : CYCLE_STATISTICS.idle;
      statistics[name][id] += Math.max(0, this.cycle - progress.clock);
    }
    return statistics;
  }

  /** A run lasts until every core has finished the instruction that it had begun. */
  private lastClock(): number {
    const clocks = this.cores.map(({ progress }) => progress.clock);
    return Math.max(this.progress.reached, this.scheduler.clock.now, ...clocks);
  }
}
