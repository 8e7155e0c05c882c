import { expect, it } from 'vitest';
import { bitAt, bytesOf, effectsOf, numeralOf } from '../../src-renderer/monitor/inspector/bits.ts';

const ONE = '000000000000f03f';

it('numbers bits from the low end of the first byte', () => {
  const bytes = bytesOf('0180');
  expect([0, 1, 8, 15].map((bit) => bitAt(bytes, bit))).toEqual([1, 0, 0, 1]);
  expect(numeralOf('78563412', 32)).toBe('0x12345678');
  expect(numeralOf('02', 2)).toBe('0x2');
});

it('tells what a flip would do to the word and the double that hold it', () => {
  expect(effectsOf(ONE + ONE, 128, 127)).toEqual([
    { type: 'integer', before: '1072693248', after: '-1074790400' },
    { type: 'double', before: '1.00000', after: '-1.00000' },
  ]);
  expect(effectsOf(ONE, 64, 0)[1]).toEqual({ type: 'double', before: '1', after: '1.0000000000000002' });
  expect(effectsOf('05000000', 32, 1)).toEqual([{ type: 'integer', before: '5', after: '7' }]);
});
