/** Errors lose their class between processes, so calls answer with data. */
import { InputError, messageOf } from '../src-sim/errors.ts';
import type { Reply } from './lab/api.ts';

export async function replyTo<T>(call: () => T | Promise<T>): Promise<Reply<T>> {
  try {
    return { value: await call() };
  } catch (error) {
    const isInput = error instanceof InputError;
    if (!isInput) console.error(error);
    return { error: { message: messageOf(error), isInput } };
  }
}

/**
 * A value as it would arrive in JSON, though bytes stay bytes. Electron's bridge keeps `undefined` and NaN, where a
 * browser's socket drops them or sends null, and a call must mean the same over both.
 */
function asInJson(value: unknown): unknown {
  if (value === undefined || Number.isNaN(value)) return null;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return Array.from(value, asInJson);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, asInJson(item)]));
}

/** Calls a method that `api` itself has, by a name that came from another process. */
export function dispatch(api: object, method: unknown, args: unknown): Promise<Reply> {
  return replyTo(() => {
    if (typeof method !== 'string' || !Object.hasOwn(api, method) || !Array.isArray(args)) {
      throw new InputError(`there is no such call: ${String(method)}`);
    }
    return (api as Record<string, (...values: unknown[]) => unknown>)[method](...(args as unknown[]));
  });
}

/** `dispatch` for a call that came by structured clone from the screens, which must get what a browser's would. */
export const dispatchCloned: typeof dispatch = (api, method, args) => dispatch(api, method, asInJson(args));

export function unwrap<T>(reply: Reply<T>): T {
  if ('error' in reply) throw new (reply.error.isInput ? InputError : Error)(reply.error.message);
  return reply.value;
}
