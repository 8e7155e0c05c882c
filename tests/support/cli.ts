import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { runProcess } from './qemu.ts';
import { ROOT } from './runs.ts';

const LAUNCHER = join(ROOT, 'bin', 'faultline.js');

/** The built command line, in a folder that holds its library. */
export function commandLine(folder) {
  const argsOf = (args) => [LAUNCHER, '--library', join(folder, 'library.db'), ...args];
  const call = (...args) => runProcess(process.execPath, argsOf(args), { cwd: folder, timeout: 170_000 });
  return {
    call,
    async json(...args) {
      const { output, errors, exitCode } = await call('--json', ...args);
      if (exitCode !== 0) throw new Error(`exit code ${exitCode}: ${errors}`);
      return JSON.parse(output);
    },
    /** Leaves it running. `stop` signals it and gives its exit code. */
    launch(args, env = {}) {
      const child = spawn(process.execPath, argsOf(args), { cwd: folder, env: { ...process.env, ...env } });
      const printed = { output: '', errors: '' };
      child.stdout.on('data', (text) => (printed.output += text));
      child.stderr.on('data', (text) => (printed.errors += text));
      const ended = once(child, 'close').then(([code]) => code);
      return { pid: child.pid, printed, ended, stop: (signal = 'SIGTERM') => (child.kill(signal), ended) };
    },
  };
}

export const PATIENTLY = { timeout: 60_000, interval: 100 };
