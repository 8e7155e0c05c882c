import type { CoreStatus } from '../core/core.ts';
import { Pipeline } from '../core/pipeline.ts';
import type { SavedStore } from '../core/store-buffer.ts';
import { CONTEXT_WORDS, type HartExtras } from '../isa/hart.ts';
import type { SavedInterrupts } from './clint.ts';
import type { Machine } from './machine.ts';

/** What is saved with a hart's registers, as plain data. */
export interface HartNotes {
  cycle: number;
  status: CoreStatus;
  extras: HartExtras;
  instructions: number;
  interrupts: SavedInterrupts;
  stores: SavedStore[];
  /** The serial number of the next host call. */
  call: number;
  /** The filler before the pc's instruction has committed. */
  isFillerDone: boolean;
  /** What each of the machine's companions gave. */
  companions: unknown[];
}

/** A scheme's state that belongs with a hart, and goes back with it. It is saved and restored after the registers. */
export interface HartCompanion<Saved> {
  /** Returns plain data. */
  save(core: number): Saved;
  restore(core: number, saved: Saved): void;
}

export interface SavedHart {
  core: number;
  words: Int32Array;
  notes: HartNotes;
}

/** A scheme's hold on the cores. What delays, releases, saves or restores is for use between turns, in a timer. */
export class HartControl {
  readonly all: readonly number[];

  /** `party` is the scheme's own bit among a core's holds. */
  constructor(
    private readonly machine: Machine,
    private readonly party: number,
  ) {
    this.all = machine.cores.map(({ id }) => id);
  }

  /** How many the program sees. Cores from this number on are replicas and spares, and start unused. */
  get count(): number {
    return this.machine.harts;
  }

  /** For a scheme that supervises each of a core's instructions. */
  pipelineOf(core: number): Pipeline {
    return new Pipeline(this.machine.cores[core]);
  }

  /** Says what each core is to its hart, for people. */
  nameRoles(roleOf: (core: number) => string | undefined): void {
    this.machine.roleOf = roleOf;
  }

  /** Whether a core responds when it is asked to do something. */
  answers(core: number): boolean {
    return this.machine.cores[core].progress.status !== 'dead';
  }

  statusOf(core: number): CoreStatus {
    return this.machine.cores[core].progress.status;
  }

  /** By any party. */
  isHeld(core: number): boolean {
    return this.machine.cores[core].isHeld;
  }

  /** Whether a core has ended one basic block and not begun the next. It always has, unless a scheme monitors it. */
  isBetweenBlocks(core: number): boolean {
    return this.machine.cores[core].path?.monitor.isBetweenBlocks ?? true;
  }

  /** Adds to every saved hart. A scheme must do so before a recovery scheme attaches. */
  accompany<Saved>(companion: HartCompanion<Saved>): void {
    this.machine.companions.push(companion);
  }

  /** All that it has retired, undone or not. */
  instructions(core: number): number {
    return this.machine.cores[core].counts.instructions[core];
  }

  /** Stops a core after its current instruction. */
  hold(core: number): void {
    this.machine.cores[core].hold(this.party);
  }

  /** The same once it is between basic blocks, which one that sleeps or is blocked may never be. */
  holdBetweenBlocks(core: number): void {
    if (this.isBetweenBlocks(core)) this.hold(core);
    else this.machine.cores[core].path?.holdAtBlockEnd(this.party, true);
  }

  release(core: number, time = this.machine.now()): void {
    this.machine.cores[core].path?.holdAtBlockEnd(this.party, false);
    this.machine.cores[core].release(this.party, time);
  }

  /** Adds some cycles to what a core is doing. */
  delay(core: number, cycles: number): void {
    const target = this.machine.cores[core];
    if (target.progress.status !== 'running' || target.isHeld) return;
    target.release(0, Math.max(target.timing.drain(), this.machine.now()) + cycles);
  }

  save(core: number): SavedHart {
    const { machine } = this;
    const { hart, progress, data, path } = machine.cores[core];
    const words = new Int32Array(CONTEXT_WORDS);
    hart.save(words);
    const notes = {
      cycle: machine.now(),
      status: progress.status === 'blocked' ? 'running' : progress.status,
      extras: structuredClone(hart.extras),
      instructions: this.instructions(core),
      interrupts: machine.clint.save(hart.id),
      stores: data.stores?.save() ?? [],
      call: machine.outside.journal.serial,
      isFillerDone: path?.isFillerDone ?? false,
      companions: machine.companions.map((companion) => companion.save(core)),
    };
    return { core, words, notes };
  }

  /** Whether a hart has had input or output since a checkpoint. */
  hasCalledSince(core: number, notes: HartNotes): boolean {
    return this.machine.outside.journal.hasCallSince(core, notes.call);
  }

  /** A checkpoint can no longer be undone, so the output that precedes it is released. */
  commit(core: number, notes: HartNotes): void {
    this.machine.outside.journal.commit(core, notes.call);
    this.machine.recovery.progressed(core);
  }

  /** Takes harts back, with their host calls, and leaves them held. Only a replay keeps its reservation. */
  restore(harts: readonly SavedHart[], isReplay = false): void {
    const { machine } = this;
    machine.outside.journal.undo(new Map(harts.map(({ core, notes }) => [core, notes.call])));
    for (const { core, words, notes } of harts) {
      const { hart, progress, data, probes, path } = machine.cores[core];
      if (!this.answers(core)) continue;
      this.hold(core);
      if (probes.tap?.isArmed) probes.tap.finished();
      hart.restore(words);
      if (path) path.isFillerDone = notes.isFillerDone;
      machine.companions.forEach((companion, place) => companion.restore(core, notes.companions[place]));
      Object.assign(hart.extras, structuredClone(notes.extras), isReplay ? {} : { reservation: null });
      const [low, high] = notes.extras.instretOffset;
      const offset = (low >>> 0) - (this.instructions(core) - notes.instructions);
      hart.extras.instretOffset = [offset | 0, (high + Math.floor(offset / 2 ** 32)) | 0];
      data.stores?.restore(notes.stores, machine.now());
      progress.isReplaying = isReplay;
      progress.status = isReplay && notes.status === 'asleep' ? 'running' : notes.status;
      machine.clint.restore(hart.id, notes.interrupts);
      if (machine.outside.journal.scope === 'some') machine.clint.repeatRaises(core, notes.interrupts);
    }
    machine.spinWatch.forget();
  }

  /** `notes` are those from which the replay began. */
  endReplay(core: number, notes: HartNotes): void {
    this.machine.cores[core].progress.isReplaying = false;
    this.machine.clint.repeatRaises(core, notes.interrupts);
  }
}
