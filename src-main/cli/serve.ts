import { readNumberParameter } from '../../src-sim/declarations/schema.ts';
import { blame } from '../lab/inputs.ts';
import { PATHS } from '../paths.ts';
import { serve } from '../web/server.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, tell } from './print.ts';
import { onStop } from './stopping.ts';

/** Serves until the process is told to stop. */
export async function serveCommand(options: CommonOptions & { port?: string }): Promise<void> {
  const port = blame(['--port'], () =>
    readNumberParameter({ kind: 'integer', min: 0, max: 65_535 }, options.port ?? 0),
  );
  await withLab(options, async (lab) => {
    const stopped = new Promise<void>(onStop);
    const serving = await serve(lab, PATHS.renderer, port);
    if (process.stderr.isTTY) tell('Open this address in a browser on this machine. Ctrl-C stops Faultline.');
    print(options.json ? JSON.stringify({ url: serving.address }) : serving.address);
    await stopped;
    serving.close();
  });
}
