import { expect, it } from 'vitest';
import { readValues } from '../../src-renderer/experiment/values.ts';

it.each([
  ['2, 4, 8', '2|4|8'],
  ['2,4,8,', '2|4|8'],
  [' 2 4  8 ', '2|4|8'],
  ['128,256,512', '128|256|512'],
  ['2\t4\t8', '2|4|8'],
  ['2,4, 8', '2|4|8'],
  ['16 KiB; 1.5 MiB', '16 KiB|1.5 MiB'],
  ['16 KiB 32 KiB', '16 KiB|32 KiB'],
  ['1..3, 7, 9 - 10, 12 to 13', '1|2|3|7|9|10|12|13'],
  ['', ''],
])('reads %j', (text, values) => {
  expect(readValues(text).join('|')).toBe(values);
});

it('leaves whole what may be one number, or no range, for the lab to refuse', () => {
  expect(
    ['10,000', '10 000', '1,500, 2,500', '1,5 MiB; 2 MiB', '9..1', '1..99999999'].map(readValues),
  ).toEqual([['10,000'], ['10 000'], ['1,500', '2,500'], ['1,5 MiB', '2 MiB'], ['9..1'], ['1..99999999']]);
});
