import { createBirpc } from 'birpc';
import { unwrap } from '../reply.ts';
import type { SimulatorApi } from '../simulator/service.ts';
import type { Bridge, Reply } from './api.ts';

/** A simulator process, as a host provides it. */
export interface Child {
  post(message: object): void;
  onMessage(receive: (message: unknown) => void): void;
  /** `how` is such as `exit code 1` or `signal SIGKILL`. */
  onExit(notify: (how: string) => void): void;
  kill(): void;
}

export class SimulatorGone extends Error {}

/** The lab's end of a simulator process. Once the process has gone, every call fails, pending ones too. */
export class Simulator {
  private readonly channel;
  /** The channel itself would miss a call made in the same turn as its closing. */
  private readonly pending = new Set<(error: unknown) => void>();
  private gone: SimulatorGone | undefined;

  constructor(private readonly child: Child) {
    this.channel = createBirpc<Pick<Bridge, 'call'>>(
      {},
      {
        post: (message: object) => child.post(message),
        on: (receive) => child.onMessage(receive),
        timeout: -1,
      },
    );
    child.onExit((how) => this.close(`the simulator process ended unexpectedly (${how})`));
  }

  async call<Method extends keyof SimulatorApi>(
    method: Method,
    ...args: Parameters<SimulatorApi[Method]>
  ): Promise<Awaited<ReturnType<SimulatorApi[Method]>>> {
    if (this.gone) throw this.gone;
    const { promise, resolve, reject } = Promise.withResolvers<unknown>();
    this.pending.add(reject);
    this.channel.call(method, args).then(resolve, reject);
    const reply = await promise.finally(() => this.pending.delete(reject));
    return unwrap(reply as Reply<Awaited<ReturnType<SimulatorApi[Method]>>>);
  }

  stop(): void {
    this.close('the run is over');
    this.child.kill();
  }

  private close(reason: string): void {
    if (this.gone) return;
    this.gone = new SimulatorGone(reason);
    for (const reject of this.pending) reject(this.gone);
    this.channel.$close(this.gone);
  }
}
