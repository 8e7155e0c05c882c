import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { cyclesByCore, run, start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { RIGHT, victim } from './victim.ts';

/** Prints how many of 1,000 zeros came back from a register, and from memory, as something else. */
const zeros = () =>
  assemble(`
    li s0, 1000; la s1, cell; li s2, 0; li s3, 0
    1: li s4, 0; snez t0, s4; add s2, s2, t0
    sw zero, 0(s1); lw t0, 0(s1); snez t0, t0; add s3, s3, t0
    addi s0, s0, -1; bnez s0, 1b
    print s2; print s3; exit zero
    .data; .balign 64; cell: .word 0`);

/** A load follows a store to its address that is still waiting for its line. */
const forwarding = () =>
  assemble(`
    j 1f; .balign 64
    1: la s1, cell; li t0, 5; sw t0, 0(s1); lw s2, 0(s1); fence; lw s3, 0(s1); print s2; print s3; exit zero
    .data; .balign 64; cell: .word 9, 0`);

describeWith([CROSS_GCC], 'fault models', () => {
  const counts = (fault, schemes = []) => run(zeros(), { schemes, faults: [{ cycle: 1000, ...fault }] });
  const numbersOf = ({ output }) => output.trim().split('\n').map(Number);
  const S4 = { site: 'core.register', index: 20, bit: 3 };
  const CELL = { site: 'l1d.data', address: 'cell', bit: 3 };

  it('a stuck bit survives writes, for ever, for a while, or now and then', () => {
    const wrong = (fault) => numbersOf(counts({ model: 'stuck-at-1', ...fault }));
    const near = (count) => expect.closeTo(count, -1.7);
    expect(wrong(S4)).toEqual([near(940), 0]);
    expect(wrong(CELL)).toEqual([0, near(940)]);
    expect(wrong({ ...S4, duration: 2000 })).toEqual([near(200), 0]);
    expect(wrong({ ...CELL, duration: 100, period: 400 })).toEqual([0, near(235)]);
    expect(counts({ ...S4, model: 'stuck-at-0' }).outcome).toBe('masked');
  });

  it('ECC corrects a stuck bit, or a stuck check bit, at every read', () => {
    for (const fault of [CELL, { ...CELL, site: 'ecc.l1d.data' }]) {
      const { outcome, recoveries } = counts({ ...fault, model: 'stuck-at-1' }, ['ecc']);
      expect([outcome, recoveries > 900]).toEqual(['recovered', true]);
    }
  });

  it('a stuck bit of the pc, or of a unit, acts on every instruction', () => {
    expect(counts({ site: 'core.pc', bit: 5, model: 'stuck-at-0' }).outcome).not.toBe('masked');
    const { faults } = counts({
      site: 'core.result',
      unit: 'alu',
      bit: 30,
      model: 'stuck-at-0',
      duration: 1000,
    });
    expect(faults[0].strikes).toBeCloseTo(600, -1);
  });

  it.each([
    [1, 'due'],
    [2, 'recovered'],
  ])('two adjacent flips under ECC with %i words interleaved are %s', (interleave, outcome) => {
    const faults = [{ site: 'l1d.data', address: 'cached', bit: 3, width: 2, cycle: 10_000 }];
    expect(run(victim(), { machine: { l1d: { interleave } }, schemes: ['ecc'], faults }).outcome).toBe(
      outcome,
    );
  });

  it.each([
    [{ site: 'core.address', bit: 2, cycle: 10_000 }, '125\n'],
    [{ site: 'core.address', bit: 2, cycle: 10_000, index: 1 }, expect.not.stringMatching(/^(125|130)\n/)],
    [{ site: 'core.instruction', bit: 20, cycle: 0 }, '120\n'],
    [{ site: 'core.instruction', bit: 20, cycle: 1e6 }, RIGHT],
  ])('%j changes one instruction, though that has to start again after a miss', (fault, output) => {
    expect(run(victim(), { faults: [fault] }).output).toEqual(output);
  });

  it.each([
    ['in-order', { site: 'core.forwarding', bit: 1, cycle: 0 }, '7\n5\n'],
    ['out-of-order', { site: 'core.forwarding', bit: 1, cycle: 0 }, '7\n5\n'],
    ['in-order', { site: 'store-buffer.bypass', cycle: 0 }, '9\n5\n'],
    ['in-order', { site: 'store-buffer.data', index: 0, bit: 1, cycle: 300 }, '5\n7\n'],
    ['in-order', { site: 'store-buffer.address', index: 0, bit: 2, cycle: 300 }, '5\n9\n'],
  ])('on an %s core under TSO, %j prints %j', (model, fault, output) => {
    expect(
      run(forwarding(), { machine: { consistency: 'tso', core: { model } }, faults: [fault] }).output,
    ).toBe(output);
  });

  it.each([
    [{ site: 'core.dead', bit: 1 }, /core.dead takes no bit; it takes core/],
    [{ site: 'core.pc', duration: 5 }, /a stored bit flips once/],
    [{ site: 'core.pc', model: 'stuck-at-1', period: 5 }, /duration shorter than its period/],
    [{ site: 'core.pc', bit: 30, width: 4 }, /no bit 32/],
    [{ site: 'link.dead', index: 1 }, /no entry 1/],
    [{ site: 'store-buffer.data', index: 0 }, /no site "store-buffer.data"/],
    [{ site: 'message.misroute', to: 4 }, /no core 4/],
  ])('%j is refused', (fault, message) => {
    expect(() => counts(fault)).toThrow(message);
  });
});

it('faults arrive at their rate, drawn from the seed, and survive a snapshot', () => {
  const written = (seed) => ({
    seed,
    schemes: [{ id: 'ecc', word: 8 }],
    faults: [
      { site: 'l1d.data', meanInterval: 1000 },
      { site: 'l1d.data', meanInterval: 50_000, model: 'stuck-at-1' },
    ],
  });
  const [a, b] = [1, 2].map((seed) => run('lu', written(seed)));
  expect(a.faults[0].strikes / (a.cycles / 1000)).toBeCloseTo(1, 0.6);
  expect(new Set(a.events.map(({ core }) => core))).toEqual(new Set([0, 1, 2, 3]));
  expect(a.events).not.toEqual(b.events);
  const [first, second] = [start('lu', written(1)), start('lu', written(1))];
  first.advance(200_000);
  second.simulation.machine.state.restore(first.simulation.machine.state.snapshot());
  expect(second.finish()).toEqual(a);
});

it('the region of interest bounds the statistics and the faults', () => {
  const machine = { core: { model: 'out-of-order' } };
  const [whole, part] = ['whole', 'region'].map((measure) => run('fft', { machine, measure }));
  const { start: first, end } = part.region;
  expect(part).toMatchObject({ cycles: end - first, whole: { cycles: whole.cycles }, region: whole.region });
  expect(part.instructions).toBeLessThan(0.9 * whole.instructions);
  expect(new Set(cyclesByCore(part))).toEqual(new Set([part.cycles]));

  const harmless = { site: 'core.register', index: 0 };
  const faults = [
    { ...harmless, cycle: 10 },
    { ...harmless, cycle: 10, from: 'start' },
    { ...harmless, cycle: part.cycles + 10 },
    { ...harmless, meanInterval: 500 },
  ];
  const faulted = run('fft', { machine, measure: 'region', faults });
  expect(faulted.faults.slice(0, 3).map(({ struck }) => struck)).toEqual([first + 10, 10, null]);
  expect(faulted.events.filter(({ cycle }) => cycle < first || cycle >= end)).toHaveLength(1);
  expect(faulted.stats).toEqual(part.stats);
});
