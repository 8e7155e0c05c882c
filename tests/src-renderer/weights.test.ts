/** In a campaign by precision, the screens must go by weights, and never by counts of trials. */
import { expect, it } from 'vitest';
import { binsOf, groupsOf, worstFirst } from '../../src-renderer/campaign/breakdown.ts';
import { floorOf, liveLinesOf, withRestSummed } from '../../src-renderer/campaign/census.ts';
import { closingLinesOf } from '../../src-renderer/campaign/convergence.ts';
import { budgetToGoOn, shownPrecision } from '../../src-renderer/campaign/precision.ts';
import { storageOf } from '../../src-renderer/campaign/scopes.ts';
import { spreadOut } from '../../src-renderer/charts/end-labels.ts';
import { shownHours } from '../../src-renderer/charts/estimates.ts';
import { cumulativeOf, doublingsOf } from '../../src-renderer/charts/histograms.ts';
import { scopesOf } from '../../src-renderer/compare/scopes.ts';
import { measuresOf } from '../../src-renderer/sweep/measures.ts';

it('sizes and ranks the bars of a breakdown by weight', () => {
  const bins = binsOf([
    { key: 'many', outcome: 'sdc', count: 90, weight: 0.125 },
    { key: 'few', outcome: 'sdc', count: 2, weight: 0.25 },
    { key: 'few', outcome: 'masked', count: 8, weight: 0.5 },
  ]);
  expect(worstFirst(bins)).toEqual([
    { key: 'few', masses: { sdc: 0.25, masked: 0.5 }, mass: 0.75, trials: 10 },
    { key: 'many', masses: { sdc: 0.125 }, mass: 0.125, trials: 90 },
  ]);
});

it('never adds the weights of storage to those of other sites', () => {
  const sites = [
    { id: 'memory', kind: 'storage' },
    { id: 'message.drop', kind: 'event' },
  ];
  const summary = { sites, pooled: { sites: ['memory', 'message.drop'], shares: {} } };
  const grouped = (precision) => groupsOf({ ...summary, precision }).map((group) => group.sites);
  expect(grouped({ totals: [{}, {}] })).toEqual([['memory'], ['message.drop']]);
  expect(grouped(undefined)).toEqual([['memory', 'message.drop']]);
});

it('draws a distribution by its weights if it has them, and else by its trials', () => {
  const bins = [
    { from: 2, to: 3, count: 3 },
    { from: 8, to: 10, count: 1 },
  ];
  const weighted = { bins: bins.map((bin, i) => ({ ...bin, weight: [0.0625, 0.1875][i] })) };
  const shares = (distribution) => doublingsOf(distribution).map(({ from, share }) => `${from}: ${share}`);
  expect(shares({ bins })).toEqual(['2: 0.75', '4: 0', '8: 0.25']);
  expect(shares(weighted)).toEqual(['2: 0.25', '4: 0', '8: 0.75']);
  expect(cumulativeOf(weighted).map(({ y }) => y)).toEqual([0, 25, 25, 100]);
});

it('takes a site with no live bit as known without a trial', () => {
  const site = (id, judged, liveShare) => ({ id, kind: 'storage', judged, liveShare });
  const labels = (liveShare) =>
    scopesOf({ summaries: [{ storage: {}, sites: [site('a', 8, 0.5), site('b', 0, liveShare)] }] }).map(
      ({ label }) => label,
    );
  expect(labels(0)).toEqual(['All storage', 'a', 'b']);
  expect(labels(0.1)).toEqual(['a']);
  expect(storageOf({ storage: { liveShare: 0 }, pooled: { judged: 0 } })).toBeDefined();
  expect(storageOf({ storage: { liveShare: 0.1 }, pooled: { judged: 0 } })).toBeUndefined();
  expect(shownHours({ value: null, low: null, high: null }).text).toBe('No failure');
});

it("does not call a sweep's mean over the sites a share of trials", () => {
  const pooled = { judged: 10, shares: { failure: { value: 0.5, low: 0.4, high: 0.6 } } };
  const first = (precision) => measuresOf([{ pooled, precision, runTime: null, overhead: null }])[0].unit;
  expect(first(undefined)).toBe('% of trials that fail');
  expect(first({})).toBe('% that fail, mean of the sites');
});

it('lays a census out along its window, and sums the sites that do not fit', () => {
  const site = (...overTime) => ({ live: 100 * overTime[0] + 50 * overTime[1], overTime });
  const sites = { small: site(30, 0), dead: site(0, 0), large: site(900, 700), middle: site(50, 40) };
  const lines = liveLinesOf({ period: 100, sites }, { from: 1000, to: 1150 });
  expect(lines.map(({ label }) => label)).toEqual(['large', 'middle', 'small']);
  expect(floorOf(lines)).toBe(10);
  expect(withRestSummed(lines, 3)).toEqual(lines);
  expect(withRestSummed(lines, 2)[1]).toEqual({
    label: '2 other sites',
    points: [
      { x: 1050, y: 80 },
      { x: 1125, y: 40 },
    ],
  });
});

it('keeps the names of lines apart, in order and within the chart', () => {
  expect(spreadOut([100, 20, 98, 22], 10, 100)).toEqual([100, 20, 90, 30]);
});

it('draws the half-width against a goal that moves, once there is one', () => {
  const step = (trials, halfWidth, goal) => ({
    trials,
    precision: { kind: 'relative', totals: [{ of: 'storage', halfWidth, goal }] },
  });
  const lines = closingLinesOf([step(8, 0.5, 0), step(16, 0.25, 0.0625), step(32, 0.125, 0.125)]);
  expect(lines.map(({ label, points }) => [label, ...points.map(({ x, y }) => `${x}: ${y}`)])).toEqual([
    ['reached', '8: 50', '16: 25', '32: 12.5'],
    ['target', '16: 6.25', '32: 12.5'],
  ]);
});

it('offers a budget that covers the campaign that is furthest behind, and lowers none', () => {
  const stopped = (budget, reached) => ({ stoppedBy: 'budget', budget, reached, target: 0.01 });
  const met = { stoppedBy: 'precision', budget: 5000 };
  expect(budgetToGoOn([met])).toBeUndefined();
  expect(budgetToGoOn([stopped(100, 0.011), stopped(100, 0.03)])).toBe(1200);
  expect(budgetToGoOn([stopped(100, null)])).toBe(200);
  expect(budgetToGoOn([stopped(100, 0.03), met])).toBe(5000);
  expect(budgetToGoOn([stopped(1e7, 0.25)])).toBe(1e8);
});

it('says what a relative precision is a share of', () => {
  const precision = { kind: 'relative', target: 0.2, reached: 0.31, totals: [{ isAgainstBaseline: true }] };
  expect(shownPrecision({ ...precision, stoppedBy: 'budget' })).toEqual({
    text: '±31%',
    range: 'short of ±20% of the baseline',
  });
});
