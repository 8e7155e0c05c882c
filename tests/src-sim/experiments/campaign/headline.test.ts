import { describe, expect, it } from 'vitest';
import { headlineOf } from '../../../../src-sim/experiments/campaign/headline.ts';
import { summarise } from '#simulator';

const KINDS = { 'l1d.data': 'storage', memory: 'storage', 'core.result': 'event', 'core.dead': 'component' };

function summaryOf(counts, settings = {}) {
  const sites = Object.keys(counts).map((id) => ({ id, kind: KINDS[id], bits: 100, size: 1000 }));
  const tallies = Object.entries(counts).flatMap(([site, some]) =>
    Object.entries(some).map(([outcome, count]) => ({
      dimension: 'settling',
      key: 'simulated',
      site,
      outcome,
      count,
    })),
  );
  return summarise({ confidence: 0.95, rawFit: 0.001, model: 'flip', ...settings }, { sites }, tallies);
}

it('counts failures at event sites, which the totals of storage leave out', () => {
  const summary = summaryOf({
    'l1d.data': { masked: 11, recovered: 1 },
    'core.result': { sdc: 9, crash: 1, masked: 2 },
  });
  expect(summary.storage.shares.failure.value).toBe(0);
  expect(summary.pooled).toMatchObject({ judged: 24, failed: 10, shares: { failure: { value: 10 / 24 } } });
  expect(summary.outsideStorage).toMatchObject({ sites: ['core.result'], judged: 12, failed: 10 });
  expect(headlineOf(summary)).toBe(
    '10 of 24 trials failed: none of 12 in storage, and 10 of 12 at core.result. The totals weighted by size cover storage only.',
  );
});

it.each([
  [{ memory: { masked: 5, error: 1 } }, 'None of 5 trials failed.'],
  [
    { 'core.result': { sdc: 1, 'not-injected': 3 }, 'core.dead': { hang: 1 } },
    '2 of 2 trials failed. In 3 more, no fault struck.',
  ],
  [{ 'core.result': { 'not-injected': 3 } }, 'No fault struck in 3 trials.'],
  [
    { memory: { masked: 10 }, 'l1d.data': { sdc: 1, masked: 1 } },
    '1 of 12 trials failed. With each site weighted by its size, 25.0% of faults fail.',
  ],
  [{ memory: {} }, ''],
])('words the result of %j', (counts, headline) => {
  expect(headlineOf(summaryOf(counts))).toBe(headline);
});

describe('a run in which no fault struck', () => {
  const counts = { 'l1d.data': { sdc: 1, 'not-injected': 3, error: 2 } };

  it('counts as a run that did not fail, when faults arrive at a rate', () => {
    const summary = summaryOf(counts, { meanInterval: 1e6 });
    for (const { shares } of [summary.sites[0], summary.pooled]) {
      expect(
        [shares.failure, shares.sdc, shares.masked, shares['not-injected']].map(({ value }) => value),
      ).toEqual([0.25, 0.25, 0, 0.75]);
      // Wilson's interval for 1 in 4.
      expect([shares.failure.low, shares.failure.high]).toEqual([
        expect.closeTo(0.0456, 4),
        expect.closeTo(0.6994, 4),
      ]);
    }
    expect(headlineOf(summary)).toBe('1 of 4 trials failed. No fault struck in 3 of them.');
  });

  it('is left out of the share of faults that fail, with one fault a trial', () => {
    const [{ shares }] = summaryOf(counts).sites;
    expect([shares.failure.value, shares['not-injected']]).toEqual([1, undefined]);
  });
});
