import fc from 'fast-check';
import { expect, it } from 'vitest';
import { shareText } from '../../src-main/cli/campaign-report.ts';
import { change } from '../../src-main/cli/print.ts';
import { availability } from '../../src-sim/models/availability.ts';
import { evaluate } from '../../src-sim/models/calculator.ts';
import { rounded } from '../../src-sim/studies/study.ts';
import { percent } from '../../src-sim/text.ts';
import { seedAt } from '../support/effort.ts';

it.each([
  [0.999999974, 5, '99.999997%'],
  [0.9996, 1, '99.96%'],
  [0.9999, 1, '99.99%'],
  [0.996, 0, '99.6%'],
  [0.0004, 1, '0.04%'],
  [0.001, 0, '0.1%'],
  [3e-9, 2, '0.0000003%'],
  [0.125, 1, '12.5%'],
  [0, 1, '0.0%'],
  [1, 1, '100.0%'],
  [0.1 + 0.2 + 0.3 + 0.4 - 2 ** -53, 1, '100.0%'],
])('writes the share %d to %i decimals as %s', (share, decimals, text) => {
  expect(percent(share, decimals)).toBe(text);
});

it('never writes a share as none or all unless it is, and never less exactly than asked', () => {
  fc.assert(
    fc.property(
      fc.double({ min: -12, max: -0.01, noNaN: true }),
      fc.boolean(),
      fc.nat(5),
      (power, isHigh, decimals) => {
        const share = isHigh ? 1 - 10 ** power : 10 ** power;
        const read = parseFloat(percent(share, decimals));
        return read > 0 && read < 100 && Math.abs(read - 100 * share) <= 0.5001 * 10 ** -decimals;
      },
    ),
    { seed: seedAt(1), numRuns: 5000 },
  );
});

it('holds on the command line and in the tables of studies', () => {
  expect(shareText({ value: 0.99975, low: 0.9, high: 0.999991 })).toBe('99.97% [90, 99.9991]');
  expect([1e-7, -1e-7, 0].map(change)).toEqual(['+0.00001%', '-0.00001%', '+0.000%']);
  expect([99.975, 100, 100.04, 1234].map((value) => rounded(value))).toEqual([99.97, 100, 100, 1230]);
});

it('keeps availability under 100%, however rare and short the outages', () => {
  const { figures } = evaluate(availability, {
    errors: 1e-6,
    interval: 0.001,
    detection: 0,
    recovery: 0,
  }).calculation;
  expect(percent(figures[1].value / 100, 5)).toBe('99.9999999999%');
});
