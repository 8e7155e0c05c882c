import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { outputOf, run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

const holding = (reservationHold) => ({ quantum: 1, coherence: { reservationHold } });
const REMEDY =
  /Every sc\.w of cores .* Raise machine\.coherence\.reservationHold, which keeps it for 0 cycles$/;

it('names reservationHold when cores take a line from each other for ever, and its remedy works', () => {
  expect(run('pipeline', { machine: holding(0) })).toMatchObject({
    outcome: 'hang',
    detail: expect.stringMatching(REMEDY),
    deadlock: { remedy: expect.stringMatching(REMEDY) },
  });
  expect(run('pipeline', { machine: holding(32) }).output).toBe(outputOf('pipeline'));
});

it('names it too when the livelock ends only at a limit', () => {
  const { outcome, detail } = run('pipeline', {
    machine: holding(0),
    schemes: ['lockstep'],
    limits: { cycles: 2e5 },
  });
  expect([outcome, detail]).toEqual(['hang', expect.stringMatching(REMEDY)]);
});

describeWith([CROSS_GCC], 'a hang of another kind', () => {
  it.each([
    ['a lock that is never freed', '1: lr.w t1, (t0); bnez t1, 1b'],
    ['an sc.w with no lr.w', '1: sc.w t1, t1, (t0); bnez t1, 1b'],
  ])('is not blamed on reservationHold: %s', (_, loop) => {
    const elf = assemble(`la t0, x; ${loop}; exit zero; .data; x: .word 1`);
    const { outcome, detail } = run(elf, {
      machine: holding(0),
      workload: { harts: 'all' },
      limits: { cycles: 1e5 },
    });
    expect([outcome, detail]).toEqual(['hang', expect.not.stringContaining('reservationHold')]);
  });
});
