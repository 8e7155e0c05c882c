import { availability, studyOf } from '#simulator';
import { expect, it } from 'vitest';
import { FULL } from '../../support/effort.ts';
import { start } from '../../support/runs.ts';

const begin = (written) =>
  start(written.workload.name ?? written.workload, { ...written, workload: { size: 'test' } });

/** With the test size for every workload, the trends mean little, and the exact claims do not depend on it. */
it.each([
  'safetynet',
  'revive',
  'rebound',
  'tc-ftmp',
  'drsm-l',
  'invariant-signatures',
  'clouseau',
  'dvsc',
  'soft-error-multicore',
  'reunion',
  'redac',
  'dcc',
  'parallel-tlr',
])('the %s study runs, and its exact claims agree', FULL, (id) => {
  const bench = { isQuick: true, start: begin, run: (written) => begin(written).finish() };
  const claims = studyOf(id).parts.flatMap((part) => part.find(bench).claims);
  const exact = claims.filter(({ kind }) => kind === 'exact');
  expect(exact.length).toBeGreaterThan(0);
  expect(exact.filter(({ verdict }) => verdict !== 'agrees')).toEqual([]);
});

it("the availability calculator gives ReVive's worst case, and Young's best interval", () => {
  const values = Object.fromEntries(
    Object.entries(availability.parameters).map(([key, parameter]) => [key, parameter.default]),
  );
  const { figures, plots } = availability.calculate(values);
  const least = plots[1].series[0].points.reduce((best, point) => (point.y < best.y ? point : best));
  expect([figures[0].value, figures[1].value.toFixed(3)]).toEqual([820, '99.999']);
  expect(least.x / figures[4].value).toBeCloseTo(1, 0);
});
