import { performAutopsy, resolveExperiment } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../support/assembly.ts';
import { inputsOf } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { victim } from '../faults/victim.ts';

const follow = (fault, schemes = []) =>
  performAutopsy(
    resolveExperiment({ workload: { elf: 'a' }, schemes, faults: [{ cycle: 10_000, ...fault }] }),
    inputsOf(victim()),
  );
const CACHED = { site: 'l1d.data', address: 'cached', bit: 4 };

describeWith([CROSS_GCC], 'an autopsy', () => {
  it.each([
    [
      CACHED,
      {
        what: 'result t0',
        disassembly: expect.stringMatching(/^lw t0/),
        right: '0x00000005 (5)',
        wrong: '0x00000015 (21)',
      },
    ],
    [
      { site: 'core.register', index: 8, bit: 1 },
      { what: 'operand s0', disassembly: 'mul s0, s0, s0', function: 'sum+0x10', wrong: '0x00000007 (7)' },
    ],
    [
      { site: 'core.address', bit: 2 },
      {
        what: 'address',
        right: expect.stringContaining('(cached)'),
        wrong: expect.stringContaining('(cached+0x4)'),
      },
    ],
    [
      { site: 'core.address', bit: 30 },
      { what: 'address', wrong: expect.stringMatching(/^0xc/) },
    ],
    [
      { site: 'l1i.data', address: '_start+20', bit: 20 },
      { what: 'instruction', right: 'addi t6, t6, -1', wrong: 'addi t6, t6, -2' },
    ],
    [{ site: 'core.register', index: 9, bit: 1 }, null],
  ])('of %j finds the first instruction to use it', (fault, consumer) => {
    expect(follow(fault).consumer).toEqual(consumer && expect.objectContaining(consumer));
  });

  it('follows the error from memory into registers', () => {
    const { spread } = follow(CACHED);
    expect(spread[0]).toMatchObject({
      registers: [0, 0, 0, 0],
      bytes: 1,
      places: [{ symbol: 'cached', bytes: 1 }],
    });
    expect(spread.at(-1).registers[0]).toBeGreaterThan(0);
  });

  it.each([
    ['ecc', 'recovery'],
    ['parity', 'alarm'],
  ])('under %s finds that nothing used it before the %s', (scheme, kind) => {
    const { consumer, result } = follow(CACHED, [scheme]);
    expect([consumer, result.events.map((event) => event.kind)]).toEqual([null, ['fault', kind]]);
  });
});
