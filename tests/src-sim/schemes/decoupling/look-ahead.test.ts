import {
  surveyOf,
  exampleSchedule,
  exampleStores,
  inspectCode,
  portsOf,
  trimStores,
  VersionedL0,
} from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../../support/assembly.ts';
import { FULL } from '../../../support/effort.ts';
import { outputOf, run, start } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';

const under = (settings = {}, faults = [], machine = {}) => ({
  preset: 'look-ahead',
  machine,
  schemes: [{ id: 'look-ahead', ...settings }],
  faults,
});
const SMALL_CACHES = { l1d: { size: '2 KiB' }, llc: { size: '8 KiB' } };
const WHOLE = { markerBias: 100 };
const count = ({ stats }, name) => stats[`look-ahead.${name}`];
/** Inverts a result of the lead's, after so many others. */
const inverted = (index) => [
  { site: 'core.result', core: 1, unit: 'alu', bit: 0, width: 32, index, cycle: 0 },
];

it("prunes the stores of the thesis's Figure 4.3", () => {
  expect(exampleStores(['L1'])).toEqual([{ store: 'S2', total: 200_000, short: 1000 }]);
  const all = exampleStores(['L1', 'L2', 'L3', 'L4']);
  expect(all.map(({ store, total, short }) => `${store} ${(total / short).toFixed(1)}`)).toEqual([
    'S2 190.5',
    'S1 100.0',
    'S3 50.0',
  ]);
  expect(trimStores(all, 11_000_000).map(({ store }) => store)).toEqual(['S1', 'S3']);
});

it('runs block d of Figure 5.4 beside b', () => {
  expect(exampleSchedule()).toEqual([0, 1, 2, 1, 2, 3]);
});

it.each([
  ['line', 1],
  ['none', 2],
])("under versioning %s, a parent reads %i after its child's write", (versioning, seen) => {
  const { machine } = start('sha', { machine: { cores: 1 } }).simulation;
  const l0 = new VersionedL0(portsOf(machine, 'look-ahead', 0), 0, {
    l0Size: 256,
    l0Ways: 4,
    l0Line: 32,
    parallel: 'on',
    versioning,
  });
  const read = (isChild) => {
    const byte = new Uint8Array(1);
    l0.read(l0.find(64, isChild), 64, 1, isChild, byte, 0);
    return byte[0];
  };
  l0.fill(64, new Uint8Array(32).fill(1), 0);
  l0.write(l0.find(64, true), 64, 1, true, Uint8Array.of(2), 0);
  expect([read(false), read(true)]).toEqual([seen, 2]);
  l0.endChild(true);
  expect([read(false), l0.cache.validSlots().length]).toEqual([2, 1]);
});

describeWith([CROSS_GCC], 'look-ahead', () => {
  const remarks = (elf, length, settings) =>
    inspectCode(start(elf, under(settings)).simulation.machine, 0, length).map(({ remark }) =>
      remark.isLeftOut ? '-' : remark.label || 'kept',
    );

  it('slices a program into its skeleton', () => {
    const elf = assemble(`
      lui s0, 0x80100; li s1, 40
      again: lw t0, 0(s0); add s2, s2, t0; addi s0, s0, 128
      li t1, 30; 1: addi s3, s3, 3; addi t1, t1, -1; bnez t1, 1b
      bltz s2, again
      andi t2, s1, 31; bnez t2, 2f; addi s4, s4, 1
      2: addi s1, s1, -1; bnez s1, again; exit zero`);
    expect(remarks(elf, 15).join(' ')).toBe(
      'kept kept prefetch - kept - - - BUF never taken - BDC - kept kept',
    );
    const result = run(elf, under());
    expect([count(result, 'wrongOutcomes'), count(result, 'outcomes')]).toEqual([0, 4 * 40]);
    // The main core gets to the first line itself.
    expect(count(result, 'prefetches')).toBe(39);
  });

  it('keeps a store only if a selected load reads it soon', () => {
    const elf = assemble(
      `lui s0, 0x80100; li t0, 9; sw t0, 0(s0); nop; nop; nop; lw t1, 0(s0); csrw mscratch, t1; exit zero`,
    );
    expect([5, 4].map((dth) => remarks(elf, 2, { dth })[1])).toEqual(['kept', '-']);
  });

  it("recovers once when the lead's count goes wrong", () => {
    const elf = assemble('li t0, 100; 1: addi s1, s1, 2; addi t0, t0, -1; bnez t0, 1b; print s1; exit zero');
    const result = run(elf, under(WHOLE, inverted(10)));
    expect(result.faults[0].note).toContain('t0');
    expect(result).toMatchObject({ outcome: 'recovered', output: '200\n', alarms: 0, recoveries: 1 });
    expect([run(elf, under(WHOLE)), result].map((one) => count(one, 'wrongOutcomes'))).toEqual([0, 1]);
  });

  it('does not when a branch masks the error', () => {
    const elf = assemble('li t0, 5; 1: bnez t0, 2f; exit zero; 2: li t0, 0; j 1b');
    expect(run(elf, under(WHOLE, inverted(0)))).toMatchObject({
      outcome: 'masked',
      recoveries: 0,
      faults: [{ strikes: 1 }],
    });
  });

  /** The divisions hold the main core back, and the lead skips them. The branch keeps the rest in the skeleton. */
  const increment = () =>
    assemble(`
      la s0, X; lw s2, 0(s0); csrw mscratch, s2; li s3, 6
      .rept 250; div t3, t3, t3; .endr
      lw t0, 0(s0); addi t0, t0, 1; sw t0, 0(s0); lw s1, 0(s0)
      mv t1, s1; 1: bne t1, s3, 2f; li t1, 0; j 1b
      2: print s1; exit zero
      .data; X: .word 5`);

  it("contains the lead's stores, and goes wrong if it does not", () => {
    expect(run(increment(), under(WHOLE, inverted(3)))).toMatchObject({
      outcome: 'recovered',
      output: '6\n',
    });
    const leaking = run(increment(), under({ ...WHOLE, containment: 'off' }, inverted(3)));
    expect(leaking).toMatchObject({ outcome: 'sdc', output: '-6\n' });
  });

  it("does not protect the main core, and gives the lead that one's error", () => {
    const faulted = start(
      increment(),
      under(WHOLE, [{ site: 'core.result', core: 0, unit: 'alu', bit: 0, index: 3, cycle: 0 }]),
    );
    const result = faulted.finish();
    expect(result).toMatchObject({ outcome: 'sdc', output: '7\n', alarms: 0 });
    expect([count(result, 'wrongOutcomes'), faulted.simulation.machine.cores[1].hart.x[9]]).toEqual([1, 7]);
  });

  it('follows the main core through traps and new code', () => {
    const elf = assemble(`
      la t0, handler; csrw mtvec, t0; li s2, 20
      1: .word 0; 2: addi s1, s1, 1; la t0, 2b; lw t1, patch; sw t1, 0(t0); fence.i
      addi s2, s2, -1; bnez s2, 1b
      csrw mtvec, zero; print s1; exit zero
      handler: csrr t0, mepc; addi t0, t0, 4; csrw mepc, t0; mret
      patch: addi s1, s1, 2`);
    const result = run(elf, under());
    expect([result.output, count(result, 'disabled')]).toEqual(['39\n', 0]);
    expect(count(result, 'restarts')).toBeGreaterThanOrEqual(20);
  });

  it('reports a deadlock, without the leads', () => {
    expect(run(assemble('li t0, 3; 1: addi t0, t0, -1; bnez t0, 1b; wfi'), under()).detail).toMatch(
      /^deadlock: core 0 is asleep[^;]*$/,
    );
  });

  it('keeps a reservation from being pushed out by the lead', () => {
    const elf = assemble(`
      lui s0, 0x80100; lui s1, 0x80200; li s2, 200
      1: lr.w t0, (s0); addi t0, t0, 1; sc.w t1, t0, (s0); add s3, s3, t1
      .rept 4; lw t2, 0(s1); add s2, s2, t2; addi s1, s1, 128; .endr
      addi s2, s2, -1; bnez s2, 1b; print s3; exit zero`);
    const machine = { quantum: 1, l1d: { size: 128, ways: 1 }, memory: { latency: 10 } };
    expect(run(elf, under({}, [], machine)).output).toBe('0\n');
  });
});

it('a dead lead is given up after two recoveries that bring nothing', () => {
  const result = run('sha', under({ refresh: 5000 }, [{ site: 'core.dead', core: 1, cycle: 20_000 }]));
  expect(result).toMatchObject({ outcome: 'recovered', output: outputOf('sha') });
  expect(count(result, 'disabled')).toBe(1);
  expect(result.events.slice(-3).map(({ text }) => text.slice(0, 13))).toEqual([
    'there had bee',
    'there had bee',
    'the lead deli',
  ]);
});

it('a dead second context is found by its silence, like a dead lead', () => {
  const result = run(
    'fft',
    under({ refresh: 5000, parallel: 'on' }, [{ site: 'core.dead', core: 2, cycle: 20_000 }]),
  );
  expect(result).toMatchObject({ outcome: 'recovered', output: outputOf('fft') });
  expect(count(result, 'disabled')).toBe(1);
});

it('a lead is given up too if it delivers a little and then falls silent, every time', FULL, () => {
  const stuck = { site: 'core.instruction', core: 1, model: 'stuck-at-1', bit: 11, cycle: 25_000 };
  const result = run('kv', under({}, [stuck]));
  expect([result.outcome, count(result, 'disabled'), count(result, 'forced')]).toEqual(['recovered', 1, 2]);
});

it("a campaign counts the lead's arrays once for each hart, and either of a hart's cores names them", () => {
  const campaign = { sites: ['look-ahead.boq'] };
  const { experiment, machine } = start('sha', { ...under({}, [], { cores: 2 }), campaign }).simulation;
  expect(surveyOf(experiment, machine.program).survey.sites[0].bits).toBe(2 * 512 * 3);
  const struck = start(
    'sha',
    under({}, [{ site: 'look-ahead.boq', core: 1, index: 500, bit: 0, cycle: 0 }], { cores: 2 }),
  );
  struck.advance(1);
  const queues = struck.simulation.machine.state.arrays.get('look-ahead.boq');
  expect(queues.map((array) => [array.core, array.get(500)])).toEqual([
    [2, 0],
    [3, 1],
  ]);
});

it('look-ahead speeds up programs that wait for memory, by prefetching', () => {
  for (const workload of ['lu', 'fft']) {
    const written = { ...under({}, [], SMALL_CACHES), measure: 'region' };
    const [led, alone] = [written, { ...written, schemes: [] }].map((one) => run(workload, one));
    expect(alone.cycles / led.cycles, workload).toBeGreaterThan(1.2);
    expect(led.coreStats['l1d.misses'][0]).toBeLessThan(alone.stats['l1d.misses']);
  }
});

it('a second context speeds up a program whose lead sets the pace', () => {
  const [plain, parallel] = ['off', 'on'].map((parallel) => run('sha', under({ parallel })));
  expect(count(parallel, 'merges')).toBeGreaterThan(100);
  expect(plain.cycles / parallel.cycles).toBeGreaterThan(1.1);
});

it(
  'a child outlives a recovery only with partial recovery, and is ended by a violation only if those are detected',
  FULL,
  () => {
    const results = [{}, { partialRecovery: 'off', versioning: 'detect' }].map((more) =>
      run('graph', under({ parallel: 'on', ...more })),
    );
    expect(
      results.map((result) => ['partialRecoveries', 'violations'].map((name) => count(result, name) > 0)),
    ).toEqual([
      [true, false],
      [false, true],
    ]);
  },
);
