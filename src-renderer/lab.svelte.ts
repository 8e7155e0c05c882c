/** The screens' one way to the lab: over the preload's bridge in Electron, and over a socket on loopback. */
import { createBirpc } from 'birpc';
import type { Bridge, LabApi } from '../src-main/lab/api.ts';
import type { DesktopApi } from '../src-main/lab/desktop-api.ts';

export class LabError extends Error {
  constructor(
    message: string,
    /** False for a failure of ours. */
    readonly isInput: boolean,
  ) {
    super(message);
  }
}

const TOKEN_KEY = 'faultline token';

/** The token arrives once in the address, and is then kept out of it so that a copied link does not carry it. */
function takeToken(): string {
  const token = new URLSearchParams(location.search).get('token');
  if (token) {
    localStorage.setItem(TOKEN_KEY, token);
    history.replaceState(null, '', location.pathname + location.hash);
  }
  return localStorage.getItem(TOKEN_KEY) ?? '';
}

function connectOverLoopback(): Bridge {
  const socket = new WebSocket(`ws://${location.host}/lab?token=${encodeURIComponent(takeToken())}`);
  const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
  const listeners: ((id: string) => void)[] = [];
  const server = createBirpc<Pick<Bridge, 'call'>>(
    { changed: (id: string) => listeners.forEach((listener) => listener(id)) },
    {
      post: (message: string) => void opened.then(() => socket.send(message)),
      on: (receive) => socket.addEventListener('message', (event) => receive(event.data)),
      serialize: JSON.stringify,
      deserialize: JSON.parse,
      timeout: -1,
    },
  );
  const lost = new LabError(
    'Faultline is not answering. Start "faultline serve" and open the address that it prints.',
    false,
  );
  socket.addEventListener('close', () => server.$close(lost));
  return {
    // Cloned as Electron's bridge would clone them, so that what fails there fails here too.
    call: (method, args) =>
      server.$closed ? Promise.reject(lost) : server.call(method, structuredClone(args)),
    onChange: (listener) => listeners.push(listener),
  };
}

const bridge = (globalThis as { faultline?: Bridge }).faultline ?? connectOverLoopback();
let subscribers: ((id: string) => void)[] = [];
bridge.onChange((id) => subscribers.forEach((subscriber) => subscriber(id)));

/** Calls `subscriber` with a run's id when it starts, ends or is edited. Returns the function that stops that. */
export function onRunChange(subscriber: (id: string) => void): () => void {
  subscribers = [...subscribers, subscriber];
  return () => (subscribers = subscribers.filter((other) => other !== subscriber));
}

function clientOf<Api extends object>(channel: Pick<Bridge, 'call'>): Api {
  return new Proxy({} as Api, {
    get:
      (_, method: string) =>
      async (...args: unknown[]): Promise<unknown> => {
        const reply = await channel.call(
          method,
          $state.snapshot(args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1)),
        );
        if ('error' in reply) throw new LabError(reply.error.message, reply.error.isInput);
        return reply.value;
      },
  });
}

/** Each method rejects with a LabError. Arguments may be reactive state. */
export const lab = clientOf<LabApi>(bridge);

/** Undefined in a browser. */
export const desktop = bridge.desktop && { ...bridge.desktop, api: clientOf<DesktopApi>(bridge.desktop) };
