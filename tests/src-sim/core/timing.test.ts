import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { expectGenerated, tableOf } from '../../support/docs.ts';
import { cyclesByCore, run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { measured, MICROBENCHMARKS, predicted } from './microbenchmarks.ts';

const outOfOrder = (text, machine = {}) =>
  run(assemble(text), { machine: { cores: 1, core: { model: 'out-of-order' }, ...machine } });

describeWith([CROSS_GCC], 'timing', () => {
  it('of each microbenchmark is what its sum says, as the docs show', async () => {
    const rows = MICROBENCHMARKS.map((one) => [one.name, one.sum, predicted(one), measured(one)]);
    expect(rows.filter(([, , paper, ours]) => Math.abs(ours / paper - 1) > 0.01)).toEqual([]);
    const shown = rows.map((row) =>
      row.map((cell) => (typeof cell === 'number' ? Number(cell.toFixed(2)) : cell)),
    );
    await expectGenerated(
      'docs/machine.md',
      'microbenchmarks',
      tableOf(['Step', 'Sum', 'On paper', 'Simulated'], shown),
    );
  });

  it.each([
    ['bimodal', 900, 2100],
    ['gshare', 0, 30],
    ['tournament', 0, 30],
    ['perfect', 0, 0],
  ])('of an alternating branch: %s mispredicts it %i to %i times in 2,000', (kind, least, most) => {
    const loop =
      'li t0, 2000; 1: andi t1, t0, 1; beqz t1, 2f; nop; 2: addi t0, t0, -1; bnez t0, 1b; exit zero';
    const { stats } = outOfOrder(loop, { predictor: { kind } });
    expect(stats['branches.mispredicted']).toBeGreaterThanOrEqual(least);
    expect(stats['branches.mispredicted']).toBeLessThanOrEqual(most);
    expect(stats['cycles.branch']).toBeGreaterThanOrEqual(8 * least);
  });

  it('of returns: they are predicted as deep as the return stack', () => {
    const calls = Array.from(
      { length: 8 },
      (_, i) => `f${i}: mv s${i + 2}, ra; jal f${i + 1}; mv ra, s${i + 2}; ret`,
    );
    const text = `li t1, 100; 1: jal f0; addi t1, t1, -1; bnez t1, 1b; exit zero; ${calls.join('\n')}; f8: ret`;
    const wrong = (returnStack) =>
      outOfOrder(text, { predictor: { returnStack } }).stats['branches.mispredicted'];
    expect(wrong(4) - wrong(16)).toBe(100 * 5);
  });

  it('of an out-of-order core is the same before and after 2^32 cycles', () => {
    const [early, late] = [4097, 50_000_000].map((ticks) =>
      run(
        assemble(`
          li t0, 0x02004000; li t1, ${ticks}; sw t1, 0(t0); li t0, 0x80; csrw mie, t0; wfi
          slti zero, zero, 1; li t0, 3000
          1: addi sp, sp, -32; sw t0, 0(sp); lw t1, 0(sp); div t1, t1, t0; addi t0, t0, -1; bnez t0, 1b
          slti zero, zero, 2; exit zero`),
        { measure: 'region', machine: { cores: 1, core: { model: 'out-of-order' } } },
      ),
    );
    expect(late.region.start).toBeGreaterThan(2 ** 32);
    expect(late.stats).toEqual(early.stats);
  });

  it('of a busy out-of-order core adds up across many millions of cycles', () => {
    const loop =
      'li t0, 50000; li t1, 0x81000000; 1: lw t2, 0(t1); add t1, t1, t2; addi t1, t1, 64; addi t0, t0, -1; bnez t0, 1b; exit zero';
    const result = outOfOrder(loop, { memory: { latency: 10_000 } });
    expect(result.cycles / 50_000).toBeCloseTo(7 + 10_000 + 11 + 3, -1);
    expect(cyclesByCore(result)).toEqual([result.cycles]);
  });
});
