import { spawn } from 'node:child_process';
import { basename } from 'node:path';

/** Quotes a word as the runtime's command line expects. */
function quote(word) {
  return /^[^\s"\\]+$/.test(word) ? word : `"${word.replace(/["\\]/g, '\\$&')}"`;
}

/** Runs a program to its end. `output` is its standard output and `errors` its standard error. */
export function runProcess(program, args, { stdin = '', cwd = undefined, timeout = 60_000 } = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, timeout, killSignal: 'SIGKILL' });
    let output = '';
    let errors = '';
    child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
    child.stderr.setEncoding('utf8').on('data', (text) => (errors += text));
    // A program may end without reading its input.
    child.stdin.on('error', () => {}).end(stdin);
    child.on('error', reject);
    child.on('close', (exitCode) => {
      if (child.killed) reject(new Error(`${program} did not end in ${timeout} ms:\n${output}${errors}`));
      else resolve({ output, errors, exitCode });
    });
  });
}

/** Runs an ELF file on QEMU's virt machine. A trap or an abort gives exit code 1. */
export function runOnQemu(elfPath, { harts = 1, args = [], ...options } = {}) {
  // QEMU's option syntax doubles a literal comma.
  const words = [basename(elfPath), ...args].map((word) => `arg=${quote(word).replaceAll(',', ',,')}`);
  const flags = [
    ...['-M', 'virt', '-bios', 'none', '-smp', String(harts), '-kernel', elfPath],
    ...['-nic', 'none', '-display', 'none', '-serial', 'none', '-monitor', 'none'],
    ...['-semihosting-config', ['enable=on', 'target=native', ...words].join(',')],
  ];
  return runProcess('qemu-system-riscv32', flags, options);
}
