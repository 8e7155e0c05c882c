import { judge } from '#simulator';
import { expect, it } from 'vitest';
import { CROSS_GCC } from '../../support/assembly.ts';
import { run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { RIGHT, victim } from './victim.ts';

const strike = (fault, machine = {}) => run(victim(), { machine, faults: [{ cycle: 10_000, ...fault }] });

describeWith([CROSS_GCC], 'one flipped bit', () => {
  it.each([
    [{ site: 'core.register', index: 8, bit: 1 }, 'sdc', '154\n'],
    [{ site: 'core.register', index: 9, bit: 1 }, 'masked', RIGHT],
    [{ site: 'core.register', index: 31, bit: 30 }, 'hang', ''],
    [{ site: 'core.pc', bit: 30 }, 'crash', ''],
    [{ site: 'core.result', unit: 'multiplier', bit: 8 }, 'sdc', '386\n'],
    [{ site: 'core.result', unit: 'fpu', bit: 8 }, 'not-injected', RIGHT],
    [{ site: 'l1d.data', address: 'cached', bit: 4 }, 'sdc', '146\n'],
    [{ site: 'l1d.data', address: 'cached+4', bit: 4 }, 'masked', RIGHT],
    [{ site: 'l1d.data', address: 'cold' }, 'not-injected', RIGHT],
    [{ site: 'memory', address: 'cold', bit: 0 }, 'sdc', '131\n'],
    [{ site: 'memory', address: 'cached', bit: 0 }, 'masked', RIGHT],
    [{ site: 'memory', address: 'sum', bit: [0, 1, 2, 3, 4] }, 'crash', ''],
    [{ site: 'memory', address: 'cold', cycle: 1e9 }, 'not-injected', RIGHT],
  ])('%j is %s', (fault, outcome, output) => {
    expect(strike(fault)).toMatchObject({ outcome, output });
  });

  it.each([
    { site: 'l1d.tag', address: 'cached', bit: 2 },
    { site: 'l1d.state', address: 'cached', bit: 1 },
    { site: 'directory', address: 'cold' },
  ])('%j leaves a block with no owner, and the result says who waits', (fault) => {
    const { outcome, detail, cycles } = strike(fault);
    expect([outcome, detail]).toEqual(['hang', expect.stringMatching(/core 0 is waiting.*(cached|cold)/)]);
    expect(cycles).toBeLessThan(35_000);
  });

  it('in the instruction cache changes what runs', () => {
    // The loop's `addi t6, t6, -1` becomes `addi t6, t6, -2`; the count left is even or odd.
    const results = [10_000, 10_003].map((cycle) =>
      strike({ site: 'l1i.data', address: '_start+20', bit: 20, cycle }),
    );
    expect(results.map(({ outcome }) => outcome).sort()).toEqual(['hang', 'masked']);
  });

  it('is reported with the first wrong line and the size of the error', () => {
    expect(strike({ site: 'memory', address: 'cold', bit: 0 }).corruption).toEqual({
      followsRecovery: false,
      firstDifference: { line: 1, expected: '130', actual: '131' },
      largestRelativeError: 1 / 130,
      relativeTo: 'fault-free',
    });
  });

  it.each([
    [{ site: 'l1d.dta', index: 0 }, /no site "l1d.dta"; the nearest is "l1d.data"/],
    [{ site: 'core.register', index: 32 }, /no entry 32; give an index from 0 to 31/],
    [{ site: 'core.register', index: 1, bit: 32 }, /no bit 32 there; use 0 to 31/],
    [{ site: 'core.pc', core: 4 }, /no core 4/],
    [{ site: 'memory', address: 'colt' }, /no symbol "colt"; the nearest is "cold"/],
    [{ site: 'memory', address: '0x10' }, /no memory at 0x10/],
  ])('%j is refused', (fault, message) => {
    expect(() => strike(fault)).toThrow(message);
  });
});

it('a different exit code or written file is silent corruption too', () => {
  const observed = (exitCode, byte) => ({
    ending: { kind: 'completed', exitCode, detail: '' },
    output: new Uint8Array(),
    files: [{ name: 'a', bytes: Uint8Array.of(byte) }],
  });
  const outcomes = [observed(0, 0), observed(1, 0), observed(0, 1)].map(
    (one) => judge(one, observed(0, 0), 0).outcome,
  );
  expect(outcomes).toEqual(['masked', 'sdc', 'sdc']);
});
