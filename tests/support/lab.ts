import { fork } from 'node:child_process';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Lab } from '../../src-main/lab/lab.ts';
import { childOf } from '../../src-main/cli/node-lab.ts';
import { ROOT } from './runs.ts';

/** The real lab over real simulator processes, which `children` lists. It closes with the test. */
export function openTestLab(folder, library = join(folder, 'library.db')) {
  const children = [];
  const lab = new Lab({
    library,
    guestDirectory: join(ROOT, 'src-sim', 'guest'),
    origin: { directory: folder },
    spawn() {
      children.push(fork(join(ROOT, 'dist', 'simulator.js'), { serialization: 'advanced', execArgv: [] }));
      return childOf(children.at(-1));
    },
  });
  onTestFinished(() => lab.close());
  const finished = async (id) => (await lab.whenOver(id), lab.api.getRun(id));
  return { lab, api: lab.api, children, finished };
}
