/**
 * Stops a regular expression that backtracks without end, which JavaScript itself cannot do.
 * This is the simulator's only use of Node, and it is optional: elsewhere the work runs without a limit.
 */

interface Host {
  getBuiltinModule?(name: 'node:vm'): {
    createContext(values: object): object;
    Script: new (code: string) => { runInContext(context: object, options: { timeout: number }): unknown };
  };
  cpuUsage(): { user: number };
}

const host = (globalThis as unknown as { process?: Host }).process;

/** Makes a runner of work, which gives undefined if the work takes more than `milliseconds` of the processor. */
export function timeLimiter(): <T>(milliseconds: number, work: () => T) => T | undefined {
  const vm = host?.getBuiltinModule?.('node:vm');
  if (!host || !vm) return (_, work) => work();
  const context = vm.createContext({});
  const script = new vm.Script('work()');
  const now = (): number => host.cpuUsage().user / 1000;
  return <T>(milliseconds: number, work: () => T): T | undefined => {
    Object.assign(context, { work });
    // Node's limit is on the wall clock, which also runs while a busy or suspended host gives us no processor.
    for (let timeout = Math.ceil(1.2 * milliseconds); ; timeout *= 2) {
      const start = now();
      try {
        return script.runInContext(context, { timeout }) as T;
      } catch (error) {
        if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
        if (now() - start >= milliseconds) return undefined;
      }
    }
  };
}
