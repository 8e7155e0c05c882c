/** The entry of the simulator process: an Electron utility process, or a child of plain Node. */
import { createBirpc } from 'birpc';
import type { ParentPort } from 'electron';
import { endWithLauncher } from '../lifeline.ts';
import { dispatch } from '../reply.ts';
import { createService } from './service.ts';

endWithLauncher();

const { parentPort } = process as { parentPort?: ParentPort };
const service = createService();

createBirpc(
  { call: (method: unknown, args: unknown) => dispatch(service, method, args) },
  parentPort
    ? {
        post: (message: unknown) => parentPort.postMessage(message),
        on: (receive) => parentPort.on('message', ({ data }) => receive(data)),
      }
    : {
        post: (message: object) => process.send?.(message),
        on: (receive) => process.on('message', receive),
      },
);

// A utility process would only warn, and leave the run waiting for ever.
process.on('unhandledRejection', (reason) => {
  throw reason;
});
process.on('disconnect', () => process.exit());
// Ctrl-C reaches the whole process group. The lab decides what becomes of the run.
process.on('SIGINT', () => undefined);
