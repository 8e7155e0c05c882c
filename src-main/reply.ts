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

/** Calls a method that `api` itself has, by a name that came from another process. */
export function dispatch(api: object, method: unknown, args: unknown): Promise<Reply> {
  return replyTo(() => {
    if (typeof method !== 'string' || !Object.hasOwn(api, method) || !Array.isArray(args)) {
      throw new InputError(`there is no such call: ${String(method)}`);
    }
    return (api as Record<string, (...values: unknown[]) => unknown>)[method](...(args as unknown[]));
  });
}

export function unwrap<T>(reply: Reply<T>): T {
  if ('error' in reply) throw new (reply.error.isInput ? InputError : Error)(reply.error.message);
  return reply.value;
}
