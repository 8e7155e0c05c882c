import { saturatedPower, sharedLines, simulateBuses } from '#simulator';
import { expect, it } from 'vitest';

const USUAL = {
  processors: 2,
  buses: 1,
  size: 2 ** 15,
  line: 16,
  ways: 4,
  shared: 1,
  writes: 0.15,
  missRatio: 0.043,
  ports: 'dual',
  cycles: 100,
  seed: 1,
};

const streamOf = (lines, isWrite = false) => ({ isWrite, next: () => lines.shift() ?? -1 });
/** The cycles from the first grant of a bus until each processor's last transaction ends. */
const ends = (change, ...streams) =>
  simulateBuses({ ...USUAL, ...change }, streams).processors.map(({ readyAt }) => readyAt - 1);

it('holds a bus for 7 cycles a miss, and 4 more with a dirty victim', () => {
  expect(ends({}, streamOf([1]), streamOf([2]))).toEqual([7, 14]);
  expect(ends({ buses: 2 }, streamOf([1]), streamOf([2]))).toEqual([7, 7]);
  const own = sharedLines(USUAL);
  expect(ends({ processors: 1, ways: 1 }, streamOf([own, own + 2048], true))).toEqual([7 + 1 + 11]);
});

it('blocks a busy processor for a snoop only if it has a single port', () => {
  const blocked = (ports) =>
    simulateBuses({ ...USUAL, ports }, [
      streamOf(new Array(60).fill(1)),
      streamOf([...new Array(20).fill(2), 3]),
    ]).processors[0].blocked;
  // The other processor misses twice.
  expect(['single', 'dual', 'row'].map(blocked)).toEqual([2, 0, 0]);
});

it.each([
  [{ writes: 0.1 }, 2.03],
  [{ writes: 0.3 }, 1.14],
  [{ shared: 0.1, buses: 2 }, 4.3],
])('saturates with %o where the formula says', (change, power) => {
  const model = { ...USUAL, processors: 15, cycles: 100_000, ...change };
  expect(saturatedPower(model)).toBeCloseTo(power, 2);
  expect(simulateBuses(model).power / power).toBeCloseTo(1, 1);
});
