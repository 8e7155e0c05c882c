import { expect, it } from 'vitest';
import { readDetail } from '../../src-renderer/monitor/waits.ts';

it('lists the waits of a deadlock, and keeps what follows them whole', () => {
  const caveat = 'the fault-free run does not complete either (deadlock: core 0 is dead; core 1 is dead)';
  expect(
    readDetail(
      `deadlock: core 1 is dead; cores 0, 2 and 3 are asleep at 0x10 (f); 9 cores are dead; ${caveat}`,
    ),
  ).toEqual({
    lead: 'deadlock',
    waits: [
      { who: 'core 1', what: 'dead' },
      { who: 'cores 0, 2 and 3', what: 'asleep at 0x10 (f)' },
      { who: '9 cores', what: 'dead' },
    ],
    notes: [caveat],
  });
});

it('tells the full stop in a jump to itself from the one before the advice', () => {
  expect(
    readDetail('the program never exits: core 0 is stopped in `j .` at 0x10. To end a run, exit'),
  ).toEqual({
    lead: 'the program never exits',
    waits: [{ who: 'core 0', what: 'stopped in `j .` at 0x10' }],
    notes: ['To end a run, exit'],
  });
});

it('leaves any other detail as it is', () => {
  const detail = 'core 0 trapped; the fault-free run does not complete either (deadlock: core 0 is dead)';
  expect(readDetail(detail)).toEqual({ lead: detail, waits: [], notes: [] });
});
