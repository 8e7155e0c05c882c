import { setImmediate as breathe } from 'node:timers/promises';
import { InputError } from '../../src-sim/errors.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';
import type { Run } from '../../src-sim/experiments/run.ts';
import type { Fault, FaultRecord } from '../../src-sim/faults/fault.ts';
import type { Machine } from '../../src-sim/machine/machine.ts';
import { grouped } from '../../src-sim/text.ts';
import type { Known, Pace, Progress, StartOptions } from '../lab/api.ts';
import { History } from './history.ts';
import { viewOf } from './progress.ts';

/** The process answers messages at least this often. */
const SLICE_MS = 20;
/** Core-cycles between looks at the host's clock. */
const STRIDE = 400_000;
/** Cycles without an instruction beyond which a paced run hurries on, if they have also taken a second. */
const LONGEST_LULL = 10_000;

export interface Finished {
  result: RunResult;
  hostSeconds: number;
}

/** Drives a run in slices of host time, so that it can be watched, paced, paused and taken back. None of that changes it. */
export class Session {
  readonly history: History;
  pausesOnAlarm: boolean;
  private isPaused: boolean;
  private pace: Pace;
  /** The cycle to which the run may go now, when paced or stepped. */
  private allowed = 0;
  /** Where it is going at full speed, to pause. With `detections`, it then creeps on until there are more than that. */
  private goal: { cycle: number; detections?: number } | undefined;
  /** The last cycle known to follow an instruction. */
  private stirredAt = 0;
  private isAtAlarm = false;
  /** It stays paused where the program has ended, until it is told to go on. */
  private isHeld = false;
  private isFollowed = false;
  private rewinds = 0;
  private lastTick = performance.now();
  private busyMs = 0;
  private wake: () => void = () => undefined;
  private stepped: (() => void)[] = [];

  constructor(
    readonly run: Run,
    { isPaused = false, pace = null, pausesOnAlarm = false, pauseAt }: StartOptions,
  ) {
    this.history = new History(run);
    this.isPaused = isPaused || pauseAt !== undefined;
    this.pace = pace;
    this.pausesOnAlarm = pausesOnAlarm;
    if (pauseAt !== undefined) this.goal = { cycle: pauseAt };
  }

  async drive(): Promise<Finished> {
    while (!this.isOver) {
      this.work();
      if (this.room > 0) await breathe();
      else await this.rest();
    }
    this.finishSteps();
    return { result: this.run.finish(), hostSeconds: this.busyMs / 1000 };
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    if (!isPaused) this.isAtAlarm = this.isHeld = false;
    this.restart();
  }

  setPace(pace: Pace): void {
    this.pace = pace;
    this.restart();
  }

  step(cycles: number): Promise<void> {
    if (!this.isPaused) this.setPaused(true);
    this.isAtAlarm = this.isHeld = false;
    this.allowed = Math.max(this.allowed, this.machine.cycle) + cycles;
    this.wake();
    return new Promise((resolve) => this.stepped.push(resolve));
  }

  inject(fault: Omit<Fault, 'cycle'>): FaultRecord {
    if (this.goal) throw new InputError('the run is still on its way to a cycle; wait until it pauses');
    const { detections } = this;
    const record = this.history.inject(fault);
    if (this.pausesOnAlarm && this.detections > detections) {
      this.goal = { cycle: 0, detections };
      this.setPaused(true);
      this.noteArrival();
    }
    return record;
  }

  /** Returns how many faults made by hand that undoes. */
  goBack(wanted: number): number {
    const { cycle: now, scheduler } = this.machine;
    const reached = this.goal?.cycle ?? now;
    if (wanted > reached)
      throw new InputError(`the run has only reached cycle ${grouped(reached)}; choose an earlier one`);
    const cycle = scheduler.gridBelow(wanted);
    const undone = this.history.undoFrom(cycle);
    this.seek({ cycle });
    return undone;
  }

  progress(known?: Known): Progress {
    if (known) this.isFollowed = true;
    return {
      ...viewOf(this.run.simulation, known?.rewinds === this.rewinds ? known.events : 0),
      phase: this.run.phase === 'running' || this.isHeld ? 'running' : 'judging',
      isPaused: this.isPaused,
      pace: this.pace,
      pausesOnAlarm: this.pausesOnAlarm,
      isAtAlarm: this.isAtAlarm,
      seeking: this.goal?.cycle ?? null,
      rewinds: this.rewinds,
      hostSeconds: this.busyMs / 1000,
    };
  }

  private get machine(): Machine {
    return this.run.simulation.machine;
  }

  private get isOver(): boolean {
    return this.run.phase === 'done' && !this.isHeld && !this.goal;
  }

  /** A correction raises no alarm, and a rollback follows one that has been counted. */
  private get detections(): number {
    const { timeline } = this.machine;
    return Math.max(timeline.count('alarm'), timeline.count('recovery'));
  }

  /** As during a recovery that takes milliseconds, which would be minutes of watching nothing. */
  private get isInLull(): boolean {
    if (this.isPaused || this.pace === null || this.run.phase !== 'running') return false;
    return this.machine.cycle - this.stirredAt > Math.max(this.pace, LONGEST_LULL);
  }

  private get room(): number {
    if (this.goal) return Math.max(1, this.goal.cycle - this.machine.cycle);
    if (this.isHeld) return 0;
    if (this.isInLull) return this.run.idleCycles + this.machine.config.quantum;
    const isFree = this.run.phase !== 'running' || (!this.isPaused && this.pace === null);
    return isFree ? Infinity : Math.floor(this.allowed) - this.machine.cycle;
  }

  private work(): void {
    const start = performance.now();
    if (!this.isPaused && this.pace !== null) {
      // A host that cannot keep the pace does not save up a debt.
      const earned = (this.pace * (start - this.lastTick)) / 1000;
      this.allowed = Math.min(this.allowed + earned, this.machine.cycle + this.pace + 1);
    }
    this.lastTick = start;
    this.noteArrival();
    while (!this.isOver && this.room > 0 && performance.now() - start < SLICE_MS) this.stride();
    if (this.isFollowed || this.pausesOnAlarm) this.history.spend(performance.now() - start);
    this.busyMs += performance.now() - start;
  }

  private stride(): void {
    const { machine, detections, isInLull } = this;
    const { cycle, instructions } = machine;
    const length = Math.ceil(STRIDE / machine.cores.length) + this.run.idleCycles;
    this.history.advance(Math.min(this.room, length));
    if (machine.instructions !== instructions) this.stirredAt = machine.cycle;
    if (isInLull) this.allowed = machine.cycle;
    // The alarm came somewhere within the stride, so that is gone over again a quantum at a time.
    if (!this.goal && this.pausesOnAlarm && this.detections > detections) this.seek({ cycle, detections });
    this.noteArrival();
  }

  private seek(goal: NonNullable<Session['goal']>): void {
    this.history.rewind(goal.cycle);
    this.rewinds++;
    this.goal = goal;
    this.isAtAlarm = this.isHeld = false;
    this.setPaused(true);
  }

  private noteArrival(): void {
    if (!this.goal) return;
    const { cycle, detections = -1 } = this.goal;
    const { ending } = this.machine;
    if (!ending && (this.machine.cycle < cycle || this.detections <= detections)) return;
    this.goal = undefined;
    this.isAtAlarm = this.isPaused && detections >= 0;
    this.isHeld = this.isPaused && ending !== null;
    this.restart();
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
    this.allowed = this.stirredAt = this.machine.cycle;
    this.lastTick = performance.now();
    this.wake();
  }
}
