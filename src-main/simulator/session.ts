import { setImmediate as breathe } from 'node:timers/promises';
import { inspectCores } from '../../src-sim/experiments/inspector.ts';
import { type RunResult, totalsOf } from '../../src-sim/experiments/result.ts';
import type { Run } from '../../src-sim/experiments/run.ts';
import { decodeText } from '../../src-sim/text.ts';
import type { Pace, Progress, StartOptions } from '../lab/api.ts';

/** The process answers messages at least this often. */
const SLICE_MS = 20;
/** Core-cycles between looks at the host's clock. */
const STRIDE = 400_000;
const OUTPUT_TAIL = 1 << 16;

export interface Finished {
  result: RunResult;
  hostSeconds: number;
}

/** Drives a run in slices of host time, so that it can be watched, paced and paused. None of that changes it. */
export class Session {
  private isPaused: boolean;
  private pace: Pace;
  /** The cycle to which the run may go now, when paced or stepped. */
  private allowed = 0;
  private lastTick = performance.now();
  private busyMs = 0;
  private wake: () => void = () => undefined;
  private stepped: (() => void)[] = [];

  constructor(
    readonly run: Run,
    { isPaused = false, pace = null }: StartOptions,
  ) {
    this.isPaused = isPaused;
    this.pace = pace;
  }

  async drive(): Promise<Finished> {
    while (this.run.phase !== 'done') {
      this.work();
      if (this.mayAdvance) await breathe();
      else await this.rest();
    }
    this.finishSteps();
    return { result: this.run.finish(), hostSeconds: this.busyMs / 1000 };
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.restart();
  }

  setPace(pace: Pace): void {
    this.pace = pace;
    this.restart();
  }

  step(cycles: number): Promise<void> {
    if (!this.isPaused) this.setPaused(true);
    this.allowed = Math.max(this.allowed, this.cycle) + cycles;
    this.wake();
    return new Promise((resolve) => this.stepped.push(resolve));
  }

  progress(): Progress {
    const { simulation, phase } = this.run;
    const { machine } = simulation;
    const coreStats = machine.coreStatistics();
    return {
      phase: phase === 'running' ? 'running' : 'judging',
      isPaused: this.isPaused,
      pace: this.pace,
      cycles: machine.cycle,
      instructions: machine.instructions,
      stats: totalsOf(coreStats),
      coreStats,
      faults: [...simulation.injector.records],
      events: [...machine.timeline.events],
      samples: simulation.samplesSoFar(),
      output: decodeText(machine.outside.files.output.subarray(-OUTPUT_TAIL)),
      cores: inspectCores(machine),
      links: machine.hierarchy.networks.use(),
      hostSeconds: this.busyMs / 1000,
    };
  }

  private get cycle(): number {
    return this.run.simulation.machine.cycle;
  }

  private get room(): number {
    const isFree = this.run.phase !== 'running' || (!this.isPaused && this.pace === null);
    return isFree ? Infinity : Math.floor(this.allowed) - this.cycle;
  }

  private get mayAdvance(): boolean {
    return this.room > 0;
  }

  private work(): void {
    const start = performance.now();
    if (!this.isPaused && this.pace !== null) {
      // A host that cannot keep the pace does not save up a debt.
      const earned = (this.pace * (start - this.lastTick)) / 1000;
      this.allowed = Math.min(this.allowed + earned, this.cycle + this.pace + 1);
    }
    this.lastTick = start;
    while (this.run.phase !== 'done' && this.mayAdvance && performance.now() - start < SLICE_MS) {
      const stride = Math.ceil(STRIDE / this.run.simulation.machine.cores.length);
      this.run.advance(Math.min(this.room, stride + this.run.idleCycles));
    }
    this.busyMs += performance.now() - start;
  }

  private rest(): Promise<void> {
    this.finishSteps();
    return new Promise((resolve) => {
      this.wake = resolve;
      if (!this.isPaused) setTimeout(resolve, SLICE_MS);
    });
  }

  private finishSteps(): void {
    for (const resolve of this.stepped.splice(0)) resolve();
  }

  private restart(): void {
    this.allowed = this.cycle;
    this.lastTick = performance.now();
    this.wake();
  }
}
