import { expect, it } from 'vitest';
import { readValues, writeValues } from '../../src-renderer/forms/values.ts';

it.each([
  ['2, 4, 8', '2|4|8'],
  ['2,4,8,', '2|4|8'],
  [' 2 4  8 ', '2|4|8'],
  ['16,32,64,128', '16|32|64|128'],
  ['128, 256, 512', '128|256|512'],
  ['1024,512', '1024|512'],
  ['0,5', '0|5'],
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

it.each([
  ['2,500', ['2,500']],
  ['2,500 5,500', ['2,500', '5,500']],
  ['100, 2,500', ['100', '2,500']],
  ['128,256,512', ['128,256,512']],
  ['1,024 KiB', ['1,024 KiB']],
  ['1..2,500', ['1..2,500']],
])('does not guess at the comma in %j, even when it is shown and read again', (text, values) => {
  expect([readValues(text), readValues(writeValues(values))]).toEqual([values, values]);
});

it('leaves a decimal comma whole where values may have decimals', () => {
  expect(['1,5 MiB', '0,5%, 2%', '1,2,5'].map((text) => readValues(text, true))).toEqual([
    ['1,5 MiB'],
    ['0,5%', '2%'],
    ['1', '2', '5'],
  ]);
});
