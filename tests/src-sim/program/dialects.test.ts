/** System calls that pk and newlib read differently. */
import { expect, it } from 'vitest';
import { hasWideSeconds } from '../../../src-sim/program/dialects.ts';
import { SymbolTable } from '../../../src-sim/program/symbols.ts';
import { assemble, CROSS_GCC, crossCompile, wait } from '../../support/assembly.ts';
import { run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

const [LINUX_HERE, NEWLIB_HERE] = [-100, -2];

describeWith([CROSS_GCC], 'system calls', () => {
  /** Opens "f" and writes "X" to it. */
  const opener = (directory, flags) =>
    assemble(`
      li a0, ${directory}; la a1, name; li a2, ${flags}; li a7, 56; ecall; bltz a0, 1f
      la a1, letter; li a2, 1; li a7, 64; ecall; li a0, 0
      1: exit a0
      .data; name: .string "f"; letter: .string "X"`);

  it.each([
    // What becomes of a file that holds "old", and of one that is missing: its content, or the error.
    ['Linux WRONLY|CREAT|APPEND', LINUX_HERE, 0x441, 'oldX', 'X'],
    ['Linux WRONLY|CREAT|TRUNC', LINUX_HERE, 0x241, 'X', 'X'],
    ['Linux RDWR|CREAT', 0, 0x42, 'Xld', 'X'],
    ['Linux WRONLY|CREAT|EXCL', LINUX_HERE, 0xc1, -17, 'X'],
    ['Linux WRONLY|APPEND', LINUX_HERE, 0x401, 'oldX', -2],
    ['Linux WRONLY|TRUNC', LINUX_HERE, 0x201, 'X', 'X'],
    ['newlib WRONLY|CREAT|TRUNC', LINUX_HERE, 0x601, 'X', 'X'],
    ['newlib WRONLY|CREAT|APPEND', LINUX_HERE, 0x209, 'oldX', 'X'],
    ['newlib WRONLY|CREAT', NEWLIB_HERE, 0x201, 'Xld', 'X'],
    ['newlib WRONLY|TRUNC', NEWLIB_HERE, 0x401, 'X', -2],
  ])('openat takes %s', (_, directory, flags, ...expected) => {
    const fates = [[{ name: 'f', bytes: Buffer.from('old') }], []].map((files) => {
      const result = run(opener(directory, flags), {}, { files });
      return result.exitCode || result.files[0].content;
    });
    expect(fates).toEqual(expected);
  });

  it("gettimeofday writes pk's two words for a bare program, and nothing after them", () => {
    const { output } = run(
      assemble(`${wait(9000)}; la s0, time; mv a0, s0; li a7, 169; ecall
        lw t0, 0(s0); print t0; lw t0, 4(s0); print t0; lw t0, 8(s0); print t0; exit zero
        .data; .balign 8; time: .word 7, 0, 7`),
    );
    expect(output).toMatch(/^0\n[1-9]\d?\n7\n$/);
  });

  it('gettimeofday writes 64-bit seconds for a bare program that has set 16 bytes aside', () => {
    const { output } = run(
      assemble(`${wait(9000)}; la s0, time; mv a0, s0; li a7, 169; ecall
        lw t0, 4(s0); print t0; lw t0, 8(s0); print t0; exit zero
        .data; time: .space 16; next: .word 0`),
    );
    expect(output).toMatch(/^0\n[1-9]\d?\n$/);
  });

  it("gettimeofday fills a C library's timeval, and keeps within a smaller variable", () => {
    const source = `#include <stdio.h>
      #include <sys/time.h>
      static void ask(void *where) {
        register void *a0 asm("a0") = where; register int a7 asm("a7") = 169;
        asm volatile("csrrw t0, mtvec, zero; ecall; csrw mtvec, t0" : "+r"(a0) : "r"(a7) : "t0", "memory");
      }
      _Alignas(8) long narrow[2];
      int main(void) {
        struct timeval wide;
        for (volatile int i = 0; i < 2000; i++);
        ask(&wide); ask(narrow);
        printf("%d %d %d", wide.tv_sec == 0, wide.tv_usec > 0, narrow[1] >= wide.tv_usec);
      }`;
    const elf = crossCompile(source, 'c', ['--specs=picolibc.specs', '--oslib=semihost']);
    expect(run(elf).output).toBe('1 1 1');
  });
});

it('takes seconds to be wide in a stripped program, unless the address rules that out', () => {
  const stripped = new SymbolTable([]);
  expect([0x1000, 0x1004].map((address) => hasWideSeconds(stripped, address))).toEqual([true, false]);
});
