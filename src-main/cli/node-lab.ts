import { type ChildProcess, fork } from 'node:child_process';
import { resolve } from 'node:path';
import { IN_MEMORY } from '../../db/database.ts';
import type { Origin } from '../lab/inputs.ts';
import { Lab } from '../lab/lab.ts';
import type { Child } from '../lab/simulator.ts';
import { launchingEnvironment } from '../lifeline.ts';
import { defaultLibrary, PATHS } from '../paths.ts';

export interface CommonOptions {
  json?: boolean;
  library?: string;
}

export function childOf(child: ChildProcess): Child {
  return {
    // A send fails only when the child has gone, which `onExit` reports.
    post: (message) => child.send(message, () => undefined),
    onMessage: (receive) => child.on('message', receive),
    onExit(notify) {
      child.on('exit', (code, signal) => notify(signal ? `signal ${signal}` : `exit code ${code}`));
      child.on('error', (error) => notify(error.message));
    },
    kill: () => child.kill('SIGKILL'),
  };
}

function forkSimulator(): Child {
  return childOf(
    fork(PATHS.simulator, {
      env: launchingEnvironment(),
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    }),
  );
}

/** The lab under plain Node, for the command line and the loopback host. */
export function openLab({ library = defaultLibrary() }: CommonOptions, origin?: Origin): Lab {
  const file = library === IN_MEMORY ? library : resolve(library);
  return new Lab({ library: file, guestDirectory: PATHS.guest, spawn: forkSimulator, origin });
}

export async function withLab<T>(
  options: CommonOptions,
  use: (lab: Lab) => Promise<T>,
  origin?: Origin,
): Promise<T> {
  const lab = openLab(options, origin);
  try {
    return await use(lab);
  } finally {
    lab.close();
  }
}
