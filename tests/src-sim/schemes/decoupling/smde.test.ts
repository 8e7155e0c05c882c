import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../../../support/assembly.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';

const NAIVE = { writeBuffer: 'off', fdq: 0 };
const under = (settings, faults = [], machine = {}) => ({
  preset: 'smde',
  // One line of instructions holds a whole scenario, so that no fetch comes between its steps.
  machine: { l1i: { line: 256 }, predictor: { bimodal: 64, gshare: 64, chooser: 64, btb: 64 }, ...machine },
  schemes: [{ id: 'smde', ...settings }],
  faults,
});
const count = ({ stats }, name) => stats[`smde.${name}`];
const SETTLE = 'csrr zero, mscratch';
/** X = 5 is in the L0 and the L1 as `body` begins, with its address in s0. It prints s1. */
const withX = (body) =>
  assemble(`
    la s0, X; lw t0, 0(s0); lw t0, 64(s0); li t1, 21; li t2, 3; ${SETTLE}
    ${body}
    ${SETTLE}; print s1; exit zero
    .data; .balign 64; X: .word 5; .zero 4096`);

describeWith([CROSS_GCC], 'SMDE', () => {
  const premature = (use = 'add s1, s1, s1') => withX(`div t0, t1, t2; sw t0, 0(s0); lw s1, 0(s0); ${use}`);

  it('replays a premature load once, unless the FDQ holds it back', () => {
    const [naive, fuzzy] = [NAIVE, { writeBuffer: 'off' }].map((settings) =>
      run(premature(), under(settings)),
    );
    expect([naive.output, count(naive, 'replays')]).toEqual(['14\n', 1]);
    expect([fuzzy.output, count(fuzzy, 'replays'), count(fuzzy, 'rejected')]).toEqual(['14\n', 0, 1]);
    expect(naive).toMatchObject({ alarms: 0, recoveries: 0, events: [{ label: 'retry' }] });
    expect(naive.cycles).toBeGreaterThan(fuzzy.cycles);
    expect(run(premature(), under({ ...NAIVE, compare: 'off' })).output).toBe('10\n');
  });

  it('suppresses a replay only if nothing in flight has used the value', () => {
    const settings = { ...NAIVE, suppressReplay: 'on' };
    const [used, unused] = [premature(), premature('add t3, t1, t2')].map((elf) => run(elf, under(settings)));
    expect(
      [used, unused].map((one) => [one.output, count(one, 'replays'), count(one, 'suppressed')]),
    ).toEqual([
      ['14\n', 1, 0],
      ['7\n', 0, 1],
    ]);
  });

  const later = () => withX(`${wait(9000)}; ${SETTLE}; lw s1, 0(s0); ${SETTLE}; lw s1, 0(s0)`);
  const flip = (site) => [{ site, address: 'X', bit: 1, cycle: 2500 }];

  it('repairs a flip in the L0 by one replay, which flushes the line', () => {
    const result = run(later(), under({}, flip('smde.l0.data')));
    expect(result).toMatchObject({ outcome: 'recovered', output: '5\n', alarms: 0 });
    expect(count(result, 'replays')).toBe(1);
    expect(count(run(later(), under({ flush: 'F0' }, flip('smde.l0.data'))), 'replays')).toBe(2);
  });

  it('lets that flip through without the comparison', () => {
    expect(run(later(), under({ compare: 'off' }, flip('smde.l0.data')))).toMatchObject({
      outcome: 'sdc',
      output: '7\n',
    });
  });

  it('prefers a flipped L1 to the L0 that is right', () => {
    const result = run(later(), under({}, flip('l1d.data')));
    expect(result).toMatchObject({ outcome: 'sdc', output: '7\n', alarms: 0 });
    expect(count(result, 'replays')).toBe(1);
  });

  it("leaves a wrong path's store in the L0, where the age filter sees it", () => {
    const elf = withX(`div t0, t1, t2; bnez t0, 1f; nop; nop; sw t1, 0(s0); ${SETTLE}; 1: lw s1, 0(s0)`);
    const counts = [{}, { ageFilter: 'on' }, { wrongPaths: 'off' }].map((settings) => {
      const result = run(elf, under(settings));
      return [
        result.output,
        ...['wrongPathStores', 'replays', 'filtered'].map((name) => count(result, name)),
      ];
    });
    expect(counts).toEqual([
      ['5\n', 1, 1, 0],
      ['5\n', 1, 0, 1],
      ['5\n', 0, 0, 0],
    ]);
  });

  it('flushes the lines of squashed stores under FS and FA', () => {
    const elf = withX(
      'div t0, t1, t2; sw t0, 0(s0); lw t3, 0(s0); lw s1, 64(s0); add s1, s1, t3; sw s1, 64(s0)',
    );
    const results = ['F1', 'FS', 'FA'].map((flush) => run(elf, under({ ...NAIVE, flush })));
    expect(results.map((result) => [result.output, count(result, 'replays')])).toEqual([
      ['7\n', 2],
      ['7\n', 1],
      ['7\n', 1],
    ]);
  });

  it('loses an update that is evicted before it commits', () => {
    const elf = withX('div t0, t1, t2; sw t1, 0(s0); lw t3, 64(s0); lw s1, 0(s0)');
    const results = [64, 1024].map((l0Size) => run(elf, under({ l0Size, l0Ways: 1 })));
    expect(results.map((result) => [result.output, count(result, 'replays')])).toEqual([
      ['21\n', 1],
      ['21\n', 0],
    ]);
  });

  it('waits at each store without a write buffer', () => {
    const elf = withX('li t3, 2000; 1: lw t0, 0(s0); sw t3, 64(s0); addi t3, t3, -1; bnez t3, 1b');
    const cycles = (settings) => run(elf, under(settings)).cycles;
    // Each reload takes two cycles, and the store after it cannot commit sooner; with the buffer, fetch sets the pace.
    expect((cycles(NAIVE) - cycles({})) / 2000).toBeCloseTo(1, 1);
  });

  it('is not held up for ever by an FDQ entry that a stuck age has orphaned', () => {
    const result = run(
      premature(),
      under({}, [{ site: 'smde.fdq.age', index: 0, bit: 3, model: 'stuck-at-0', cycle: 0 }]),
    );
    expect(result).toMatchObject({ outcome: 'masked', output: '14\n' });
  });

  it('does not check the data of a store', () => {
    const stuck = { site: 'smde.write-buffer.data', index: 0, bit: 3, model: 'stuck-at-1', cycle: 0 };
    expect(run(premature(), under({}, [stuck]))).toMatchObject({ outcome: 'sdc', output: '30\n' });
  });
});

it('SMDE repeats reloads when an invalidation passes a buffered store, but only under SC', () => {
  const [sc, tso] = ['sc', 'tso'].map((consistency) => run('bank', under({}, [], { cores: 4, consistency })));
  expect(count(sc, 'rewinds')).toBeGreaterThan(0);
  expect(count(tso, 'rewinds')).toBe(0);
});
