import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

/** Prints mcause, mtval and how far mepc is past `trap`. */
const trapOf = (text) =>
  run(
    assemble(`
      la t0, handler; csrw mtvec, t0
      ${text}
      j .
      handler: csrw mtvec, zero
      csrr s0, mcause; csrr s1, mtval; csrr s2, mepc; la t0, trap; sub s2, s2, t0
      print s0; print s1; print s2; exit zero`),
  ).output;

describeWith([CROSS_GCC], 'traps', () => {
  it.each([
    ['an illegal instruction', 'trap: .word 0xffffffff', [2, -1, 0]],
    ['a load from nowhere', 'trap: lw t0, 16(zero)', [5, 16, 0]],
    ['a store to nowhere', 'trap: sw t0, 20(zero)', [7, 20, 0]],
    ['a misaligned atomic', 'li t1, 0x80000002; trap: amoadd.w t0, t0, (t1)', [6, 0x80000002 | 0, 0]],
    ['ecall', 'trap: ecall', [11, 0, 0]],
    ['a write to a read-only CSR', 'trap: csrw mvendorid, zero', [2, 0xf1101073 | 0, 0]],
    ['floating point while it is off', 'csrw mstatus, zero; trap: fmv.x.w t0, f0', [2, 0xe00002d3 | 0, 0]],
    ['the timer', 'li t0, 0x80; csrw mie, t0; csrsi mstatus, 8; trap: nop', [0x80000007 | 0, 0, 0]],
  ])('reach the handler for %s', (_, text, expected) => {
    expect(trapOf(text)).toBe(`${expected.join('\n')}\n`);
  });

  it('end the run as a crash that says where, when there is no handler', () => {
    expect(run(assemble('nop; lw t0, 0(zero)'))).toMatchObject({
      outcome: 'crash',
      detail: expect.stringMatching(/core 0 at .*0x80000004.*load from 0x00000000/),
    });
  });

  it('count cycles past 2^32 while a core sleeps on its timer', () => {
    const result = run(
      assemble(`
        li t0, 0x02004000; li t1, 50000000; sw t1, 0(t0)
        li t0, 0x80; csrw mie, t0; wfi
        csrr a0, mcycleh; exit`),
    );
    expect(result.exitCode).toBe(1);
    expect(result.cycles).toBeGreaterThan(5e9);
  });

  it('run new code only after fence.i', () => {
    const patched = (fence) =>
      run(assemble(`la t0, 1f; lw t1, 2f; sw t1, 0(t0); ${fence}; 1: li a0, 1; exit; 2: li a0, 2`)).exitCode;
    expect([patched('nop'), patched('fence.i')]).toEqual([1, 2]);
  });
});
