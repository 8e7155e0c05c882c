import { FIRST_FLOAT_REGISTER } from '../../isa/decoder.ts';
import type { Hart } from '../../isa/hart.ts';
import { FLOAT_NAMES, INTEGER_NAMES } from '../../isa/registers.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { StateRegistry } from '../../state/registry.ts';
import type { Raise } from './alarms.ts';

const NAMES = [...INTEGER_NAMES, ...FLOAT_NAMES];

export function parityOf(word: number): number {
  word ^= word >>> 16;
  word ^= word >>> 8;
  return (0x6996 >> ((word ^ (word >>> 4)) & 15)) & 1;
}

/** A parity bit for each register, which goes with the operand that is read from it. Registers are numbered as in `Use`. */
export class RegisterParity {
  private readonly x: Int32Array;
  private readonly floatWords: Int32Array;
  private readonly integerBits: Uint8Array;
  private readonly floatBits: Uint8Array;

  constructor(
    state: StateRegistry,
    private readonly core: number,
    private readonly hart: Hart,
    private readonly raise: Raise,
  ) {
    [this.integerBits, this.floatBits] = [hart.integerFile, hart.floatFile].map(
      (file) =>
        (
          state.beside(file, {
            name: `argus.${file.name}`,
            width: 1,
            help: `The parity bit of each entry of ${file.name}.`,
          }) as DenseArray
        ).bytes,
    );
    this.x = hart.x;
    this.floatWords = hart.floatWords;
    NAMES.forEach((_, register) => this.generate(register));
  }

  /** Covers what reaches the registers other than through instructions: host calls and checkpoints. */
  watch(): void {
    for (const first of [0, FIRST_FLOAT_REGISTER]) {
      const file = this.hart.fileOf(first);
      file.watchers = [
        ...file.watchers,
        {
          isPassive: true,
          reading: (entry) => this.check(first + entry),
          writing: () => undefined,
          written: (entry) => this.generate(first + entry),
          isQuiet: (entry) => this.isRight(first + entry),
        },
      ];
    }
  }

  /** x0 is wired to zero, and a negative number is no register. */
  check(register: number): void {
    if (register > 0 && !this.isRight(register))
      this.raise('parity', `register ${NAMES[register]} of core ${this.core} is wrong`, this.core);
  }

  generate(register: number): void {
    if (register < FIRST_FLOAT_REGISTER) this.integerBits[register] = parityOf(this.x[register]);
    else this.floatBits[register - FIRST_FLOAT_REGISTER] = this.floatParity(register - FIRST_FLOAT_REGISTER);
  }

  save(): Uint8Array[] {
    return [this.integerBits.slice(), this.floatBits.slice()];
  }

  /** The saved bits replace those just made, so that damage to the saved registers is noticed. */
  restore([integerBits, floatBits]: Uint8Array[]): void {
    this.integerBits.set(integerBits);
    this.floatBits.set(floatBits);
  }

  private isRight(register: number): boolean {
    if (register < FIRST_FLOAT_REGISTER) return this.integerBits[register] === parityOf(this.x[register]);
    return (
      this.floatBits[register - FIRST_FLOAT_REGISTER] === this.floatParity(register - FIRST_FLOAT_REGISTER)
    );
  }

  private floatParity(entry: number): number {
    return parityOf(this.floatWords[2 * entry] ^ this.floatWords[2 * entry + 1]);
  }
}
