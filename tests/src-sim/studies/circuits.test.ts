import { studyOf } from '#simulator';
import { expect, it } from 'vitest';
import { FULL } from '../../support/effort.ts';

/** The parts that need no program. */
it.each([
  ['reduced-precision-checking', 8],
  ['self-checking-multiplier', 1],
  ['fault-tolerant-cache', 2],
])('the %s study runs, and its exact claims and bounds agree', FULL, (id, parts) => {
  const claims = studyOf(id)
    .parts.slice(0, parts)
    .flatMap((part) => part.find({ isQuick: true }).claims);
  const firm = claims.filter(
    ({ kind, claim }) => kind === 'exact' || /^(Largest undetected|Extra transistors)/.test(claim),
  );
  expect(firm.length).toBeGreaterThan(0);
  expect(firm.filter(({ verdict }) => verdict !== 'agrees')).toEqual([]);
});
