/** Ctrl-C, and other requests to stop. */

/** The exit status of work that was stopped. */
export const INTERRUPTED = 130;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** One Ctrl-C comes several times: from the terminal, and from each launcher on the way, such as npm or our own. */
const ECHO_MS = 3000;

/**
 * Calls `stop` at the first request. A later one that is not its echo ends the process at once.
 * Returns a function that gives the signals their usual effect again, unless a request has come.
 */
export function onStop(stop: () => void): () => void {
  let first: number | undefined;
  function hear(): void {
    if (first === undefined) {
      first = Infinity;
      stop();
      // The clock starts once the echoes that waited for this thread have been heard.
      setImmediate(() => (first = performance.now()));
    } else if (performance.now() - first > ECHO_MS) process.exit(INTERRUPTED);
  }
  for (const signal of SIGNALS) process.on(signal, hear);
  return () => {
    if (first === undefined) for (const signal of SIGNALS) process.off(signal, hear);
  };
}
