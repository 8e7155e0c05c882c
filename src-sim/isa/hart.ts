import type { DenseArray } from '../state/bit-array.ts';
import type { StateRegistry } from '../state/registry.ts';
import { DISCARDED, FIRST_FLOAT_REGISTER } from './decoder.ts';

/** Entries of the `core.csr` array. */
export const enum Csr {
  Fcsr,
  Mstatus,
  Mie,
  Mtvec,
  Mscratch,
  Mepc,
  Mcause,
  Mtval,
}
export const CSR_NAMES = ['fcsr', 'mstatus', 'mie', 'mtvec', 'mscratch', 'mepc', 'mcause', 'mtval'] as const;

export const enum Mstatus {
  Mie = 1 << 3,
  Mpie = 1 << 7,
  Mpp = 3 << 11,
  FloatInitial = 1 << 13,
  /** Both bits set mean dirty, both clear mean off. */
  Float = 3 << 13,
}

/** Architectural state that is not a fault site. */
export interface HartExtras {
  /** The value of mhartid. */
  id: number;
  /** The address that `lr.w` reserved. */
  reservation: number | null;
  /** What the program added to mcycle and minstret by writing them, as low and high words. */
  cycleOffset: [number, number];
  instretOffset: [number, number];
  pmpConfig: number[];
  pmpAddress: number[];
  /** Between an exception and its `mret`. */
  inHandler: boolean;
}

/** The integer and floating-point registers, the pc and the CSRs. */
export const CONTEXT_WORDS = 32 + 64 + 1 + 8;
export const enum Context {
  Floats = 32,
  Pc = 96,
  Csrs,
}

function hasActiveWatcher({ watchers }: DenseArray): boolean {
  for (let i = 0; i < watchers.length; i++) if (!watchers[i].isPassive) return true;
  return false;
}

/** A thread's architectural state, held in the register files of one core. */
export class Hart {
  readonly integerFile: DenseArray;
  readonly floatFile: DenseArray;
  readonly x: Int32Array;
  /** The same registers, followed by `DISCARDED`. */
  readonly writable: Int32Array;
  readonly pc: Int32Array;
  readonly csr: Int32Array;
  /** Three views of the floating-point registers: register r is `doubles[r]`, or words 2r and 2r + 1. */
  readonly doubles: Float64Array;
  readonly singles: Float32Array;
  readonly floatWords: Int32Array;
  readonly extras: HartExtras;
  private readonly files: DenseArray[];

  constructor(state: StateRegistry, core: number, id: number) {
    const declare = (name: string, entries: number, width: number, help: string, spare = 0): DenseArray =>
      state.array({ name, core, entries, width, help }, spare);
    this.integerFile = declare(
      'core.register',
      32,
      32,
      'The integer registers x0 to x31; x0 is wired to zero.',
      4,
    );
    this.floatFile = declare('core.fregister', 32, 64, 'The floating-point registers f0 to f31.');
    this.integerFile.tracing = this.floatFile.tracing = 'watchers';
    this.writable = new Int32Array(this.integerFile.rawBytes.buffer);
    this.x = this.writable.subarray(0, DISCARDED);
    const pc = declare('core.pc', 1, 32, 'The program counter.');
    const csrs = declare('core.csr', CSR_NAMES.length, 32, `Control registers: ${CSR_NAMES.join(', ')}.`);
    this.pc = new Int32Array(pc.bytes.buffer);
    this.csr = new Int32Array(csrs.bytes.buffer);
    this.files = [this.integerFile, this.floatFile, pc, csrs];
    this.doubles = new Float64Array(this.floatFile.rawBytes.buffer);
    this.singles = new Float32Array(this.floatFile.rawBytes.buffer);
    this.floatWords = new Int32Array(this.floatFile.rawBytes.buffer);
    this.extras = state.data<HartExtras>(`hart ${core}`, {
      id,
      reservation: null,
      cycleOffset: [0, 0],
      instretOffset: [0, 0],
      pmpConfig: new Array<number>(4).fill(0),
      pmpAddress: new Array<number>(16).fill(0),
      inHandler: false,
    });
    // Programs written for Ripes or pk expect the floating-point unit to be on.
    this.csr[Csr.Mstatus] = Mstatus.FloatInitial;
    state.onOutsideChange(() => (this.x[0] = 0));
  }

  get id(): number {
    return this.extras.id;
  }

  get isWatched(): boolean {
    return hasActiveWatcher(this.integerFile) || hasActiveWatcher(this.floatFile);
  }

  /** Registers are numbered as in `Use`. */
  fileOf(register: number): DenseArray {
    return register < FIRST_FLOAT_REGISTER ? this.integerFile : this.floatFile;
  }

  /** Reads an integer register from outside the interpreter, in sight of the watchers. */
  read(register: number): number {
    this.integerFile.reading(register);
    return this.x[register];
  }

  write(register: number, value: number): void {
    this.x[register] = value;
    this.integerFile.written(register);
  }

  /** Fills `CONTEXT_WORDS` words, in sight of the watchers. */
  save(words: Int32Array): void {
    for (const file of this.files)
      for (let entry = 0; file.watchers.length > 0 && entry < file.entries; entry++) file.reading(entry);
    words.set(this.x);
    words.set(this.floatWords, Context.Floats);
    words[Context.Pc] = this.pc[0];
    words.set(this.csr, Context.Csrs);
  }

  restore(words: Int32Array): void {
    this.x.set(words.subarray(0, Context.Floats));
    this.x[0] = 0;
    this.floatWords.set(words.subarray(Context.Floats, Context.Pc));
    this.pc[0] = words[Context.Pc];
    this.csr.set(words.subarray(Context.Csrs, CONTEXT_WORDS));
    for (const file of this.files)
      for (let entry = 0; file.watchers.length > 0 && entry < file.entries; entry++) file.written(entry);
  }
}
