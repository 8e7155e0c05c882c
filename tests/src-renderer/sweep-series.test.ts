import { expect, it } from 'vitest';
import { binsOf } from '../../src-renderer/campaign/breakdown.ts';
import { outcomesIn } from '../../src-renderer/campaign/scopes.ts';
import { endingTitle } from '../../src-renderer/components/outcomes.ts';
import { MEASURES, measuresOf } from '../../src-renderer/sweep/measures.ts';
import { areAmounts, seriesOf } from '../../src-renderer/sweep/series.ts';

const runTime = MEASURES.find(({ id }) => id === 'cycles');

it.each([
  [['4', '16', '1', '2'], ['1', '2', '4', '16'], true],
  [['1 MiB', '512', '32 KiB', '4k'], ['512', '4k', '32 KiB', '1 MiB'], true],
  [['1e6', '20_000', '0x1b', '.5'], ['.5', '0x1b', '20_000', '1e6'], true],
  [['5%', '0.02', '1 %'], ['1 %', '0.02', '5%'], true],
  [['torus', 'bus', 'mesh'], ['torus', 'bus', 'mesh'], false],
  [['8-core', '16-core', '4-core'], ['8-core', '16-core', '4-core'], false],
])('lays %j along the axis as %j, each with its own value', (typed, labels, isAmount) => {
  const rows = typed.map((value, place) => ({
    settings: { x: value },
    run: { schemes: [] },
    runTime: place,
  }));
  const drawn = seriesOf({ rows, overSeeds: [] }, 'x', runTime);
  expect(drawn.labels).toEqual(labels);
  expect(drawn.series[0].data.map(({ value }) => typed[value])).toEqual(labels);
  expect(areAmounts(labels)).toBe(isAmount);
});

it("opens a sweep's chart on a measure that covers every site, and marks those that do not", () => {
  const share = (value) => ({ failure: { value, low: 0, high: 1 } });
  const storage = { shares: share(0), expectedFailures: share(0).failure };
  const pooled = { sites: ['l1d.data', 'core.result'], judged: 24, shares: share(0.5) };
  const outsideStorage = { sites: ['core.result'], judged: 12, shares: share(1) };
  const rowsOf = (row) => [{ run: {}, runTime: null, overhead: null, ...row }];
  const ids = (row) => measuresOf(rowsOf(row)).map(({ id }) => id);
  expect(ids({ storage, pooled })).toEqual(['failures', 'share']);
  expect(ids({ pooled })).toEqual(['trials']);
  const mixed = rowsOf({ storage, pooled, outsideStorage });
  const [first, second] = measuresOf(mixed);
  expect(first.of(mixed[0]).value).toBe(50);
  expect(second.caveat(mixed)).toBe('Storage only: leaves out core.result.');
});

it('counts runs without a fault in a breakdown, where the shares do', () => {
  const tallies = [
    { key: '0', outcome: 'sdc', count: 1 },
    { key: '0', outcome: 'not-injected', count: 3 },
  ];
  const trials = (shares) => binsOf(tallies, outcomesIn(shares))[0].trials;
  expect([trials({}), trials({ 'not-injected': { value: 0.75 } })]).toEqual([1, 4]);
});

it.each([
  ['completed', 0, 'The program ran to its end'],
  ['completed', 1, 'The program exited with code 1'],
  ['masked', 2, 'The fault did no harm; the program exited with code 2, as it does without faults'],
  ['sdc', 1, 'The answer came out wrong'],
])('titles a run that is %s with exit code %i', (outcome, exitCode, title) => {
  expect(endingTitle({ outcome, exitCode })).toBe(title);
});
