import { expect, it } from 'vitest';
import { assemble, CROSS_GCC, wait } from '../../../support/assembly.ts';
import { FULL } from '../../../support/effort.ts';
import { run } from '../../../support/runs.ts';
import { describeWith } from '../../../support/tools.ts';
import { stage } from '../recovery/stage.ts';

const under = (settings, faults) => ({
  preset: 'soft-error-multicore',
  machine: { quantum: 1 },
  schemes: ['argus', 'tcsc', { id: 'undo-log', ...settings }],
  faults,
});

/** Runs block K twice, and prints what it stored. Bit 30 turns its `add` into a `sub`. */
const program = () =>
  assemble(`
    li s1, 2
    again: li a1, 5; li a2, 3; li a3, 1; la sp, X; ${wait(3000)}
    K: add a0, a1, a2; sub a4, a0, a3; .rept 12; addi a5, a5, 1; .endr; sw a4, 0(sp); addi s1, s1, -1; bnez s1, again
    lw t0, X; print t0; lw t0, Y; print t0; exit zero
    .data; .balign 16; X: .word 0; .balign 16; Y: .word 4`);

describeWith([CROSS_GCC], 'the soft-error-tolerant multicore', () => {
  it('cures a damaged instruction by one rollback, unless the instruction cache is kept', () => {
    const faults = [{ site: 'l1i.data', address: 'K', bit: 30, cycle: 3000 }];
    expect(run(program(), under({}, faults))).toMatchObject({ outcome: 'recovered', recoveries: 1 });
    expect(run(program(), under({ flushICache: 'off' }, faults))).toMatchObject({
      outcome: 'due',
      recoveries: 3,
    });
  });

  it('cannot get past a checkpoint taken after an error in mid-block, which the end of the block prevents', () => {
    const strikeAt = (cycle) => [{ site: 'core.instruction', bit: 30, cycle }];
    const view = stage(program(), under({}, []));
    const { cycle } = view.when(() => view.machine.cores[0].hart.pc[0] === view.addressOf('K')).machine;
    const outcomesOf = (checkpointAt) =>
      [2, 4, 6].map(
        (lag) => run(program(), under({ checkpointAt, maxInterval: cycle + lag }, strikeAt(cycle))).outcome,
      );
    expect(outcomesOf('anywhere')).toContain('due');
    expect(outcomesOf('blockEnd')).toEqual(['recovered', 'recovered', 'recovered']);
  });

  it('misses two flips in one word of a reply', FULL, () => {
    const { cycles } = run(program(), under({}, []));
    const results = [[64], [64, 65]].map((bit) =>
      Array.from({ length: 30 }, (_, step) =>
        run(program(), under({}, [{ site: 'message.corrupt', leg: 'data', bit, cycle: cycles - 20 * step }])),
      ),
    );
    expect(results[0].filter(({ outcome }) => outcome === 'sdc')).toEqual([]);
    expect(results[1]).toContainEqual(expect.objectContaining({ outcome: 'sdc', output: '7\n7\n' }));
  });
});
