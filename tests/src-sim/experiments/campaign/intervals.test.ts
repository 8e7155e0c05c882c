import { meanOf, normalBound, sampleSize, studentBound, summarise, wilson } from '#simulator';
import { expect, it } from 'vitest';

it('sample sizes are the textbook ones', () => {
  expect([
    sampleSize(0.95, 0.05),
    sampleSize(0.95, 0.01),
    sampleSize(0.99, 0.01),
    sampleSize(0.95, 0.01, 10_000),
  ]).toEqual([385, 9604, 16_588, 4900]);
});

it("so are Wilson's intervals and Student's t", () => {
  const percents = (hits) =>
    Object.values(wilson(hits, 1000, normalBound(0.95))).map((share) => (100 * share).toFixed(3));
  expect([percents(0), percents(10)]).toEqual([
    ['0.000', '0.000', '0.383'],
    ['1.000', '0.544', '1.831'],
  ]);
  expect([1, 2, 9, 100].map((freedom) => studentBound(0.95, freedom).toFixed(3))).toEqual([
    '12.706',
    '4.303',
    '2.262',
    '1.984',
  ]);
  expect(meanOf([1, 2, 3], 0.95)).toEqual({
    value: 2,
    low: expect.closeTo(-0.484, 3),
    high: expect.closeTo(4.484, 3),
  });
});

it('totals weight storage by its size, leave events apart, and leave out what was not judged', () => {
  const sites = [
    { id: 'small', kind: 'storage', bits: 100, size: 1e5 },
    { id: 'big', kind: 'storage', bits: 900, size: 9e5 },
    { id: 'message', kind: 'event', bits: 0, size: 50 },
  ];
  const counts = {
    small: { sdc: 50, masked: 50, error: 7 },
    big: { due: 10, masked: 90, 'not-injected': 3 },
    message: { hang: 100 },
  };
  const tallies = Object.entries(counts).flatMap(([site, some]) =>
    Object.entries(some).map(([outcome, count]) => ({
      dimension: 'settling',
      key: 'simulated',
      site,
      outcome,
      count,
    })),
  );
  const summary = summarise({ confidence: 0.95, rawFit: 0.01, model: 'flip' }, { sites }, tallies);
  const { shares, expectedFailures, fit, mttf } = summary.storage;
  const values = [
    shares.sdc,
    shares.due,
    shares.hang,
    expectedFailures,
    fit.sdc,
    fit.due,
    mttf.sdc,
    summary.sites[2].expectedFailures,
  ];
  expect(values.map(({ value }) => value)).toEqual(
    [0.05, 0.09, 0, 140_000, 0.5, 0.9, 2e9, 50].map((value) => expect.closeTo(value, 6)),
  );
  expect(shares.hang.high).toBeGreaterThan(0.03);
  expect(summary.counts).toMatchObject({ masked: 140, error: 7, 'not-injected': 3, hang: 100 });
});
