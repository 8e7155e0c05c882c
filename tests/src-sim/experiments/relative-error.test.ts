import { expect, it } from 'vitest';
import { largestRelativeError } from '../../../src-sim/experiments/relative-error.ts';
import { toJson } from '../../../src-sim/json.ts';
import { relativeErrorText } from '../../../src-sim/text.ts';

it.each([
  ['52.87', '5e77', 5e77 / 52.87],
  ['100', '25', 0.75],
  ['-4', '4', 2],
  ['1e308', '-1e308', 2],
  ['a 10 b 20', 'a 11 b 30', 0.5],
  ['1.5', '1.50', 0],
  ['0', '-0.0', 0],
  ['nan', '-nan', 0],
  ['inf', 'INF', 0],
  ['0.000', '0.001', Infinity],
  ['52.87', 'nan', Infinity],
  ['52.87', '-inf', Infinity],
  ['52.87', 'infinity', Infinity],
  ['52.87', '1e999', Infinity],
  ['inf', '3', Infinity],
  ['inf', '-inf', Infinity],
])('the relative error of "%s" printed as "%s" is %d', (right, wrong, error) => {
  expect(largestRelativeError(['same 1', right], ['same 1', wrong])).toBe(error);
});

it('a relative error says what it is relative to, and one without a basis is from 0.1.0', () => {
  expect(relativeErrorText(5e77 / 52.87, 'fault-free')).toBe('9.46e75 times the fault-free value');
  expect(relativeErrorText(1, undefined)).toMatch(/^1.00 times the larger .* 0\.1\.0/);
  expect(relativeErrorText(Infinity, 'fault-free')).toMatch(/^infinite/);
});

it('JSON keeps an infinite relative error, and is otherwise as ever', () => {
  const value = { relativeError: Infinity, end: Infinity, output: 'Infinity', gone: undefined };
  expect(toJson(value)).toBe('{"relativeError":1e999,"end":null,"output":"Infinity"}');
  expect(JSON.parse(toJson(value, 2)).relativeError).toBe(Infinity);
});
