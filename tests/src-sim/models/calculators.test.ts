import { expect, it } from 'vitest';
import { evaluate } from '../../../src-sim/models/calculator.ts';
import { calculatorOf, CALCULATORS } from '../../../src-sim/models/catalogue.ts';
import { FULL } from '../../support/effort.ts';

const figures = (id, values) =>
  evaluate(calculatorOf(id), values).calculation.figures.map(({ value }) => value);

it.each(CALCULATORS)('$id can be plotted at its defaults and at the ends of every range', FULL, (model) => {
  const edges = Object.entries(model.parameters).flatMap(([key, { min, max, options }]) =>
    (options?.map(({ value }) => value) ?? [min, max]).map((value) => ({ [key]: value })),
  );
  expect(evaluate(model, {}).problems).toEqual([]);
  for (const values of [{}, ...edges]) {
    const { problems, calculation } = evaluate(model, values);
    // Values may be refused for not going together, but never one by one.
    expect(problems.filter(({ path }) => path.length > 0)).toEqual([]);
    expect(calculation?.figures.filter(({ value }) => Number.isNaN(value)) ?? []).toEqual([]);
    for (const plot of calculation?.plots ?? []) {
      const points = plot.series.flatMap((series) => series.points);
      const fits = (point, axis) => Number.isFinite(point[axis]) && (!plot[axis].isLog || point[axis] > 0);
      expect(points.filter((point) => !fits(point, 'x') || !fits(point, 'y'))).toEqual([]);
    }
  }
});

it('gives what can be worked out on paper', () => {
  // One reader: three exchanges of 80 bytes and an invalidation of 16, over two misses.
  expect(figures('coherence-traffic', { readers: 1 })).toEqual([128, 128, 96, 80]);
  expect(figures('coherence-storage', { cores: '1024', levels: 2, block: '64 B' })[0]).toBe((100 * 32) / 512);
  // Erlang's B for two servers and a load of 1 is 1/5.
  expect(figures('coherence-recalls', { ways: 2, ratio: ' 2.0 ' })[0]).toBeCloseTo(20);
});

it.each([
  ['coherence-recalls', { ratio: '2,5' }, ['ratio'], /with a point/],
  ['coherence-recalls', { ratio: '' }, ['ratio'], /expected a number/],
  ['coherence-recalls', { ratio: '1e9' }, ['ratio'], /use 1 to 16/],
  ['coherence-traffic', { cores: 4, readers: 5 }, [], /more than the 4 cores/],
])('%s refuses %j', (id, values, path, message) => {
  expect(evaluate(calculatorOf(id), values)).toEqual({
    problems: [{ path, message: expect.stringMatching(message) }],
  });
});
