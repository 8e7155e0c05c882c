import type { Ports } from '../../machine/ports.ts';
import { LegKind, Port } from '../../memory/legs.ts';
import type { BitArray } from '../../state/bit-array.ts';

/**
 * A time base that respects causality. When snooping, each cache counts the requests that it has seen. With a directory
 * the nodes share a clock without skew, which has ticked between any two transactions.
 */
export class LogicalTime {
  /** Told of each node whose time has moved on. */
  onTick: (node: number, time: number) => void = () => undefined;
  private readonly counters: BitArray[];

  constructor(ports: Ports) {
    const { state, harts, id, config } = ports;
    const isSnooping = config.coherence.kind === 'snooping';
    const declare = (core?: number): BitArray =>
      state.array({ name: `${id}.time`, help: 'Logical time.', core, entries: 1, width: 32 });
    const shared = isSnooping ? undefined : declare();
    this.counters = harts.all.map((core) => shared ?? declare(core));
    const tick = (node: number): number => {
      this.counters[node].set(0, this.of(node) + 1);
      return this.of(node);
    };
    ports.hookMemory(
      isSnooping
        ? {
            received: ({ kind, port, to }) =>
              void (kind === LegKind.Request && port === Port.DataCache && this.onTick(to, tick(to))),
          }
        : {
            filled: () => {
              const time = tick(0);
              for (const node of harts.all) this.onTick(node, time);
            },
          },
    );
  }

  of(node: number): number {
    return this.counters[node].get(0);
  }

  /** They differ only if some cache has missed a request, or seen one twice. */
  get isAgreed(): boolean {
    return this.counters.every((counter) => counter.get(0) === this.of(0));
  }

  reset(): void {
    for (const counter of this.counters) counter.set(0, 0);
  }
}
