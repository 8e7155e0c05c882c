import { expect, it } from 'vitest';
import { change, compact, coresText, sentence, visible } from '../../src-renderer/format.ts';

it('tells no change from a tiny one and from one that has no meaning', () => {
  expect([0, 1e-7, null, 0.125, -0.5].map(change)).toEqual(['0%', '≈0%', 'n/a', '+12.50%', '−50.00%']);
});

it('abbreviates with SI prefixes', () => {
  expect([0.25, 550_000, 14_803_811, 2e9].map(compact)).toEqual(['0.25', '550k', '14.8M', '2G']);
});

it('makes a clause a sentence without respelling a name', () => {
  expect(sentence('a run needs a name')).toBe('A run needs a name.');
  expect(sentence('l1d.data has no entry 600')).toBe('l1d.data has no entry 600.');
  expect(sentence('ecc: two bits are wrong')).toBe('ecc: two bits are wrong.');
  expect(sentence('Done.')).toBe('Done.');
});

it('names cores in ranges', () => {
  expect([[3], [1, 0], [9, 0, 1, 2, 4]].map(coresText)).toEqual(['core 3', 'cores 0, 1', 'cores 0–2, 4, 9']);
});

it("shows a terminal's escapes, and keeps tabs and ends of lines", () => {
  expect(visible('\x1b[2Ja\tb\r\nc\rd\0\x9b')).toBe('␛[2Ja\tb\nc␍d␀\ufffd');
});
