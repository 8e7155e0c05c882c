import type { Pipeline } from '../../core/pipeline.ts';
import { FIRST_FLOAT_REGISTER } from '../../isa/decoder.ts';
import { Context, CONTEXT_WORDS } from '../../isa/hart.ts';
import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { Replica } from './replica.ts';
import type { Effect } from './team.ts';

const enum Note {
  Count,
  Cycle,
  IsAsleep,
  IsInHandler,
  Size,
}

/** One replica's register checkpoints. Each has a serial number, and the slots are used in turn. */
export class Checkpoints {
  /** The registers that were last saved or restored. */
  readonly words = new Int32Array(CONTEXT_WORDS);
  private readonly array: DenseArray;
  private readonly notes: Float64Array;
  private readonly pipeline: Pipeline;

  constructor(
    private readonly ports: Ports,
    private readonly replica: Replica,
    private readonly slots: number,
  ) {
    const { state, id } = ports;
    const help = 'Saved registers: the integer ones, the floating-point ones, the pc and the CSRs.';
    this.pipeline = replica.pipeline;
    this.array = state.array({
      name: `${id}.registers`,
      help,
      core: replica.id,
      entries: slots,
      width: 32 * CONTEXT_WORDS,
    });
    this.notes = state.numbers(`${id} checkpoints ${replica.id}`, new Float64Array(slots * Note.Size));
  }

  save(serial: number): void {
    this.pipeline.hart.save(this.words);
    this.keep(serial);
  }

  /** Brings a checkpoint past a meeting. The other registers stay as they were verified. */
  amend(serial: number, { register = 0, hasTrapped }: Effect): void {
    const { pipeline, words } = this;
    const { hart } = pipeline;
    this.ports.recovery.essentially(() => this.array.readWords(serial % this.slots, 0, words));
    if (register < FIRST_FLOAT_REGISTER) words[register] = pipeline.low(register);
    else words.set([pipeline.low(register), pipeline.high(register)], Context.Floats + 2 * (register & 31));
    words[Context.Pc] = hart.pc[0];
    if (hasTrapped) words.set(hart.csr, Context.Csrs);
    this.keep(serial);
  }

  private keep(serial: number): void {
    const { pipeline, notes, words } = this;
    const at = (serial % this.slots) * Note.Size;
    this.array.writeWords(serial % this.slots, 0, words);
    notes[at + Note.Count] = this.replica.place.count;
    notes[at + Note.Cycle] = this.ports.now();
    notes[at + Note.IsAsleep] = Number(pipeline.status === 'asleep');
    notes[at + Note.IsInHandler] = Number(pipeline.hart.extras.inHandler);
  }

  countOf(serial: number): number {
    return this.notes[(serial % this.slots) * Note.Size + Note.Count];
  }

  cycleOf(serial: number): number {
    return this.notes[(serial % this.slots) * Note.Size + Note.Cycle];
  }

  /** In a timer. The replica goes on from `time`, without its reservation. */
  restore(serial: number, time: number): void {
    const { pipeline, notes, words } = this;
    const { place } = this.replica;
    const at = (serial % this.slots) * Note.Size;
    this.ports.recovery.essentially(() => this.array.readWords(serial % this.slots, 0, words));
    pipeline.hart.restore(words);
    pipeline.hart.extras.reservation = null;
    pipeline.hart.extras.inHandler = notes[at + Note.IsInHandler] === 1;
    if (pipeline.status !== 'unused' && pipeline.status !== 'halted')
      pipeline.setStatus(notes[at + Note.IsAsleep] ? 'asleep' : 'running');
    pipeline.squash(place.count - notes[at + Note.Count], time);
    place.count = notes[at + Note.Count];
  }
}
