import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';

export const BANKS = { request: { modulus: 127, bits: 7 }, response: { modulus: 31, bits: 5 } };
export type Bank = keyof typeof BANKS;

/** The owner token, and the plain ones. */
export type Tokens = readonly [owner: number, plain: number];

const REGISTERS = 4;
/** 3 is a generator modulo both primes, so its powers repeat only after modulus - 1 requests. */
const powersOf = (modulus: number): number[] => {
  const powers = [1];
  while (powers.length < modulus - 1) powers.push((3 * powers[powers.length - 1]) % modulus);
  return powers;
};
const POWERS = { request: powersOf(BANKS.request.modulus), response: powersOf(BANKS.response.modulus) };

/** Each node's two banks of four registers. The caches are nodes 0 on, and memory is the last. */
export class SignatureBanks {
  private readonly registers: Record<Bank, BitArray[]>;

  constructor({ state, harts }: Ports) {
    const declare = (bank: Bank): BitArray[] =>
      [...harts.all, undefined].map((core) =>
        state.array({
          name: `tcsc.${core === undefined ? 'memory' : 'cache'}-${bank}`,
          help: `The ${bank} bank: sums of owner and plain tokens, and of each times the block's number.`,
          core,
          entries: REGISTERS,
          width: BANKS[bank].bits,
        }),
      );
    this.registers = { request: declare('request'), response: declare('response') };
  }

  /** A node's tokens for a block have changed by `sign` times these, at its `time`th request. */
  enter(bank: Bank, node: number, time: number, block: number, [owner, plain]: Tokens, sign = 1): void {
    const { modulus } = BANKS[bank];
    const registers = this.registers[bank][node];
    const weight = sign * POWERS[bank][time % (modulus - 1)];
    [owner, plain, owner * (block % modulus), plain * (block % modulus)].forEach((change, register) => {
      if (change !== 0)
        registers.set(
          register,
          (((registers.get(register) + weight * change) % modulus) + modulus) % modulus,
        );
    });
  }

  /** Each register summed over the nodes. */
  sums(bank: Bank): number[] {
    return Array.from(
      { length: REGISTERS },
      (_, register) =>
        this.registers[bank].reduce((sum, node) => sum + node.get(register), 0) % BANKS[bank].modulus,
    );
  }

  clear(): void {
    for (const registers of Object.values(this.registers).flat()) registers.clear();
  }
}
