/** Measurements, each in a process of its own so that none warms or spoils the compiler for another. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');

export const elfOf = (id) => join(ROOT, 'src-sim', 'guest', 'elf', `${id}.elf`);
export const verdict = (isMet) => (isMet ? 'met' : 'MISSED');

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** Gives the program's `instructions`, those `executed` by all cores, `seconds`, `outcome` and the process's peak `bytes`. */
export function simulate(elf, args, experiment) {
  const job = JSON.stringify({ elf, args, experiment });
  return JSON.parse(
    execFileSync(process.execPath, [join(import.meta.dirname, 'worker.ts'), job], { encoding: 'utf8' }),
  );
}

/** The seconds that QEMU takes for a whole run on one hart. */
export function emulate(elf, size) {
  const flags = [
    '-M',
    'virt',
    '-bios',
    'none',
    '-nic',
    'none',
    '-display',
    'none',
    '-icount',
    '0',
    '-kernel',
    elf,
  ];
  const start = performance.now();
  execFileSync(
    'qemu-system-riscv32',
    [...flags, '-semihosting-config', `enable=on,arg=program,arg=${size}`],
    { stdio: 'ignore' },
  );
  return (performance.now() - start) / 1000;
}
