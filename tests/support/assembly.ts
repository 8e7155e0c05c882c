import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const CROSS_GCC = 'riscv64-unknown-elf-gcc';

/** Gives `source` to the RISC-V GCC, and returns the bytes that it makes. */
export function crossCompile(source, language, flags) {
  const folder = mkdtempSync(join(tmpdir(), 'faultline-'));
  try {
    const target = ['-march=rv32imafdc', '-mabi=ilp32d'];
    execFileSync(CROSS_GCC, [...target, ...flags, '-x', language, '-', '-o', join(folder, 'out')], {
      input: source,
      stdio: 'pipe',
    });
    return readFileSync(join(folder, 'out'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PRELUDE = `
  .option arch, +zifencei
  .option norvc
  .option norelax
  .macro exit register=a0
    mv a0, \\register; li a7, 93; ecall
  .endm
  .macro print register
    mv a0, \\register; li a7, 1; ecall; li a0, 10; li a7, 11; ecall
  .endm
  .globl _start
  .text
_start:
`;

const assembled = new Map();

/** A bare program at 0x80000000. `exit REGISTER` ends it and `print REGISTER` prints a line; both use a0 and a7. */
export function assemble(text) {
  const flags = ['-nostdlib', '-static', '-Wl,-Ttext=0x80000000,-N,--no-warn-rwx-segments'];
  if (!assembled.has(text)) assembled.set(text, crossCompile(`${PRELUDE}${text}\n`, 'assembler', flags));
  return assembled.get(text);
}

/** Waits about `cycles` on the default core, using t6. */
export const wait = (cycles) => `li t6, ${Math.ceil(cycles / 3)}; 99: addi t6, t6, -1; bnez t6, 99b`;
