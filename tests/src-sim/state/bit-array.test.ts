import { StateRegistry } from '#simulator';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { seedAt } from '../../support/effort.ts';

const arrayOf = (width) => new StateRegistry().array({ name: 'bits', help: '', entries: 3, width });
const valueOf = (array, entry) =>
  array.copyOf(entry).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);

it('fields of up to 32 bits, from any bit, behave as the bits of one long number', () => {
  const write = fc.tuple(
    fc.nat(48),
    fc.oneof(fc.nat(32), fc.constant(32)),
    fc.integer({ min: -(2 ** 31), max: 2 ** 32 - 1 }),
  );
  fc.assert(
    fc.property(fc.array(write, { minLength: 1 }), (writes) => {
      const array = arrayOf(80);
      let model = 0n;
      for (const [bit, length, value] of writes) {
        const mask = ((1n << BigInt(length)) - 1n) << BigInt(bit);
        expect(array.field(1, bit, length)).toBe(Number((model & mask) >> BigInt(bit)));
        array.setField(1, bit, length, value);
        model = (model & ~mask) | ((BigInt(value) << BigInt(bit)) & mask);
        expect([0, 1, 2].map((entry) => valueOf(array, entry))).toEqual([0n, model, 0n]);
      }
    }),
    { seed: seedAt(1) },
  );
});

it.each([
  ['0 to 32 bits, not 33', (array) => array.field(0, 0, 33)],
  ['0 to 32 bits, not 40', (array) => array.setField(0, 0, 40, 1)],
  ['0 to 32 bits, not -1', (array) => array.field(0, 0, -1)],
  ['0 to 32 bits, not 64', (array) => array.get(0)],
  ['0 to 32 bits, not 64', (array) => array.set(0, 1)],
  ['bits 60 to 67 lie outside', (array) => array.field(0, 60, 8)],
  ['bits -1 to 0 lie outside', (array) => array.setField(1, -1, 2, 3)],
  ['bits 64 to 64 lie outside', (array) => array.flip(0, 64)],
  ['bytes 6 to 9 lie outside', (array) => array.read(0, 6, 4, new Uint8Array(4))],
  ['bytes 8 to 8 lie outside', (array) => array.write(0, 8, 1, new Uint8Array(1))],
  ['bytes 0 to 11 lie outside', (array) => array.readWords(0, 0, new Int32Array(3))],
  ['no word starts at byte 2', (array) => array.writeWords(0, 2, new Int32Array(1))],
])('refuses an access that it cannot make: %s', (message, access) => {
  const array = arrayOf(64);
  expect(() => access(array)).toThrow(new RegExp(`^The entries of bits have 64 bits: .*${message}`));
  expect(array.occupied()).toEqual([]);
});
