import { expect, it } from 'vitest';
import {
  bitAt,
  bytesOf,
  effectsOf,
  likelyLive,
  numeralOf,
} from '../../src-renderer/monitor/inspector/bits.ts';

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

it('suggests a dirty line from the middle of the variable with the most of them', () => {
  const line = (symbol, state, address) => ({ symbol, state, address });
  const clean = [0, 1, 2, 3].map((i) => line(`table+${i}`, 'S', 100 + i));
  const dirty = [
    line('lock', 'M', 0),
    line('data+2', 'M', 12),
    line('data', 'M', 10),
    line('data+1', 'O', 11),
  ];
  expect(likelyLive([...clean, ...dirty]).symbol).toBe('data+1');
  expect(likelyLive(clean).symbol).toBe('table+2');
  expect(likelyLive([])).toBeUndefined();
});
