import { choice, type ChoiceParameter, subset } from '../../declarations/parameters.ts';
import type { BitArray, Watcher } from '../../state/bit-array.ts';
import type { StateRegistry } from '../../state/registry.ts';
import type { LinearCode } from './linear-code.ts';

const ARRAYS = {
  'l1d.data': 'L1D data',
  'l1d.tag': 'L1D tags',
  'l1d.state': 'L1D states',
  'l1i.data': 'L1I data',
  'l1i.tag': 'L1I tags',
  'l1i.state': 'L1I valid bits',
  'victim.data': 'Victim cache data',
  'victim.tag': 'Victim cache tags',
  'victim.state': 'Victim cache states',
  'l2.data': 'L2 data',
  'l2.tag': 'L2 tags',
  'l2.state': 'L2 states',
  'llc.data': 'Shared cache data',
  'llc.tag': 'Shared cache tags',
  'llc.state': 'Shared cache states',
  directory: 'Directory',
  memory: 'Main memory',
  'core.register': 'Integer registers',
  'core.fregister': 'Floating-point registers',
  'store-buffer.data': 'Store buffer data',
  'store-buffer.address': 'Store buffer addresses',
  checkpoints: "A recovery scheme's logs and saved state",
};

export const PROTECTED_ARRAYS = subset({
  label: 'Arrays',
  help: 'The storage that gets check bits, where the machine has it.',
  options: ARRAYS,
  default: (Object.keys(ARRAYS) as (keyof typeof ARRAYS)[]).filter(
    (name) => !/^(core|store-buffer)\./.test(name),
  ),
});

export function wordParameter(bits: '8' | '64'): ChoiceParameter<'8' | '16' | '32' | '64'> {
  return choice({
    label: 'Code word',
    help: 'Data bits that share one set of check bits; a narrower entry is one word.',
    options: { 8: '8 bits', 16: '16 bits', 32: '32 bits', 64: '64 bits' } as Record<
      '8' | '16' | '32' | '64',
      string
    >,
    default: bits,
  });
}

export interface Coding {
  /** Check bits become the site `<scheme>.<array>`. */
  scheme: string;
  wordBits: number;
  codeFor(dataBits: number): LinearCode;
  /** A word that was read does not match its check bits. */
  mismatch(array: CodedArray, entry: number, word: number, syndrome: number): void;
}

/** Check bits beside an array: made on every write, and compared on every read. */
export class CodedArray implements Watcher {
  readonly code: LinearCode;
  readonly checks: BitArray;
  readonly wordBits: number;
  readonly words: number;
  private readonly wordBytes: number;

  constructor(
    state: StateRegistry,
    readonly data: BitArray,
    private readonly coding: Coding,
  ) {
    this.wordBits = Math.min(coding.wordBits, data.width);
    this.wordBytes = Math.ceil(this.wordBits / 8);
    this.words = Math.ceil(data.width / this.wordBits);
    this.code = coding.codeFor(this.wordBits);
    this.checks = state.beside(data, {
      name: `${coding.scheme}.${data.name}`,
      help: `The ${coding.scheme} check bits of ${data.name}.`,
      width: this.words * this.code.checkBits,
    });
    for (let entry = data.nextPresent(0); entry >= 0; entry = data.nextPresent(entry + 1)) {
      this.written(entry, 0, data.stride);
    }
    data.watchers = [...data.watchers, this];
  }

  reading(entry: number, from: number, to: number): void {
    for (let word = this.wordAt(from); word < this.words && word * this.wordBytes < to; word++)
      this.verify(entry, word);
  }

  /** A word that is only partly replaced is read first, or its new check bits would cover up an old error. */
  writing(entry: number, from: number, to: number): void {
    const isHeadPartial = from % this.wordBytes !== 0;
    const isTailPartial = to % this.wordBytes !== 0 && to < this.data.stride;
    if (isHeadPartial) this.verify(entry, this.wordAt(from));
    if (isTailPartial && !(isHeadPartial && this.wordAt(to) === this.wordAt(from)))
      this.verify(entry, this.wordAt(to));
  }

  written(entry: number, from: number, to: number): void {
    const { checkBits } = this.code;
    for (let word = this.wordAt(from); word < this.words && word * this.wordBytes < to; word++) {
      this.checks.setField(entry, word * checkBits, checkBits, this.encode(entry, word));
    }
  }

  isQuiet(entry: number): boolean {
    for (let word = 0; word < this.words; word++) if (this.syndrome(entry, word) !== 0) return false;
    return true;
  }

  /** Names a word for a person. */
  describe(entry: number, word: number): string {
    const { name, core } = this.data;
    return `${name}${core === undefined ? '' : ` of core ${core}`}, entry ${entry}${this.words > 1 ? `, word ${word}` : ''}`;
  }

  private verify(entry: number, word: number): void {
    const syndrome = this.syndrome(entry, word);
    if (syndrome !== 0) this.coding.mismatch(this, entry, word, syndrome);
  }

  private syndrome(entry: number, word: number): number {
    const { checkBits } = this.code;
    return this.encode(entry, word) ^ this.checks.field(entry, word * checkBits, checkBits);
  }

  private encode(entry: number, word: number): number {
    const { data } = this;
    const from = word * this.wordBytes;
    const length = Math.min(this.wordBytes, data.stride - from);
    return this.code.encode(data.readable(entry, from, from + length), data.offsetOf(entry) + from, length);
  }

  private wordAt(byte: number): number {
    return (byte / this.wordBytes) | 0;
  }
}

/** Puts check bits on every instance of the named arrays. Arrays of one width share their code. */
export function protectArrays(state: StateRegistry, names: readonly string[], coding: Coding): CodedArray[] {
  const codes = new Map<number, LinearCode>();
  const codeFor = (bits: number): LinearCode => {
    const code = codes.get(bits) ?? coding.codeFor(bits);
    codes.set(bits, code);
    return code;
  };
  const housed = [...state.arrays.values()].flat().filter(({ housing }) => housing);
  const arrays = names.flatMap((name) => (name === 'checkpoints' ? housed : (state.arrays.get(name) ?? [])));
  return arrays.map((array) => new CodedArray(state, array, { ...coding, codeFor }));
}
