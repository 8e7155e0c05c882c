/** The loopback host: the same screens and the same lab, for a browser. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createBirpc } from 'birpc';
import sirv from 'sirv';
import { type WebSocket, WebSocketServer } from 'ws';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { toJson } from '../../src-sim/json.ts';
import { grouped } from '../../src-sim/text.ts';
import type { Lab } from '../lab/lab.ts';
import { PAGE_HEADERS } from '../pages.ts';
import { dispatch } from '../reply.ts';
import { Gate } from './gate.ts';

export interface Serving {
  /** With the token. */
  address: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';
const LARGEST_MESSAGE = 8 << 20;

const KEPT_AT_EACH_END = 1 << 20;

function abridged(_key: string, part: unknown): unknown {
  if (typeof part !== 'string' || part.length <= 2 * KEPT_AT_EACH_END) return part;
  const gap = `${grouped(part.length - 2 * KEPT_AT_EACH_END)} characters are left out here; "faultline show --json" has them all`;
  return `${part.slice(0, KEPT_AT_EACH_END)}\n[${gap}]\n${part.slice(-KEPT_AT_EACH_END)}`;
}

/** A message is one string, whose length is limited. A result that cannot fit has the middle of its output cut out. */
function serialize(message: unknown): string {
  try {
    return toJson(message);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return JSON.stringify(message, abridged);
  }
}

function connect(lab: Lab, socket: WebSocket): void {
  const drop = (): void => socket.terminate();
  const page = createBirpc<{ changed(id: string): void }>(
    { call: (method: unknown, args: unknown) => dispatch(lab.api, method, args) },
    {
      post: (message: string) => socket.send(message),
      on: (receive) =>
        socket.on('message', (data) => void Promise.resolve(receive(String(data))).catch(drop)),
      serialize,
      deserialize: JSON.parse,
      eventNames: ['changed'],
    },
  );
  const announce = (id: string): void => void page.changed(id);
  lab.on('change', announce);
  socket.on('close', () => lab.off('change', announce));
  socket.on('error', drop);
}

/** Port 0 takes any free port. */
export async function serve(lab: Lab, pages: string, port: number): Promise<Serving> {
  const gate = new Gate();
  const sendFile = sirv(pages, { dev: true });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  lab.setMaxListeners(0);
  const server = createServer((request, response) => {
    if (!gate.isLocal(request) || !(gate.hasToken(request) || gate.hasPass(request))) {
      response.writeHead(403, { 'Content-Type': 'text/plain' });
      return void response.end('Open the whole address that "faultline serve" printed, with its token.\n');
    }
    response.setHeaders(new Map(Object.entries({ ...PAGE_HEADERS, 'Set-Cookie': gate.cookieFor(request) })));
    sendFile(request, response);
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (!gate.isLocal(request) || !gate.hasToken(request)) socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    else sockets.handleUpgrade(request, socket, head, (accepted) => connect(lab, accepted));
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    throw new InputError(
      `cannot listen on port ${port} (${messageOf(error)}); choose another with --port, or leave it out`,
    );
  }
  return {
    address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${gate.token}`,
    close() {
      for (const socket of sockets.clients) socket.terminate();
      server.close().closeAllConnections();
    },
  };
}
