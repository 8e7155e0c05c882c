/**
 * The entry of the process that runs Electron's own installer, whose path is its argument. That installer hides why a
 * request failed, and waits five minutes for a silent server. Here the reason for a failure goes to standard output.
 */
import { writeSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../src-sim/errors.ts';
import { endWithLauncher } from '../lifeline.ts';

const [installer, silenceMs] = process.argv.slice(2);

function fail(reason: string): never {
  writeSync(1, reason);
  process.exit(1);
}

/** Node's `fetch` says only "fetch failed", and keeps what happened in a chain of causes. */
function causeOf(error: unknown): string {
  const { cause, errors } = (error ?? {}) as { cause?: unknown; errors?: unknown[] };
  const inner = errors?.[0] ?? cause;
  return inner instanceof Error ? causeOf(inner) : messageOf(error);
}

const plainFetch = globalThis.fetch;

/** A download may take as long as it likes, provided that bytes keep coming. */
async function watchedFetch(...request: Parameters<typeof fetch>): Promise<Response> {
  const { host } = new URL(String(request[0]));
  const silence = setTimeout(
    () => fail(`${host} sent nothing for ${Number(silenceMs) / 1000} s`),
    Number(silenceMs),
  ).unref();
  const response = await plainFetch(...request).catch((error: unknown) => fail(`${host}: ${causeOf(error)}`));
  if (!response.ok || !response.body) return response;
  const watch = new TransformStream<Uint8Array, Uint8Array>({
    transform: (bytes, next) => (silence.refresh(), next.enqueue(bytes)),
    flush: () => clearTimeout(silence),
  });
  return new Response(response.body.pipeThrough(watch), response);
}

endWithLauncher();
globalThis.fetch = watchedFetch;
// The installer prints the stack of its error this way, and exits.
console.error = (stack: unknown) => fail(String(stack).split('\n')[0]);
await import(pathToFileURL(installer).href).catch((error: unknown) => fail(messageOf(error)));
