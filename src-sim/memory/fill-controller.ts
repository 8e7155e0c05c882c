import type { StateRegistry } from '../state/registry.ts';
import type { Cache } from './cache.ts';
import type { Fabric } from './fabric.ts';
import { type Leg, LegKind, Port, Purpose, type Receiver } from './legs.ts';
import { LineState } from './protocol.ts';

export interface Fill {
  address: number;
  slot: number;
  /** The blocks not yet received. An instruction line may be longer than a coherence block. */
  awaited: number[];
  time: number;
}

/** Fills an instruction cache with the current bytes, from whoever owns them. The copy is not kept coherent. */
export class FillController implements Receiver {
  readonly fill: Fill;

  constructor(
    state: StateRegistry,
    private readonly node: number,
    readonly cache: Cache,
    private readonly fabric: Fabric,
  ) {
    this.fill = state.data<Fill>(`instruction miss ${node}`, { address: 0, slot: 0, awaited: [], time: 0 });
    fabric.connect(node, Port.InstructionCache, this);
  }

  /** Orders a miss. One that still awaits blocks afterwards is blocked. */
  request(address: number, time: number): Fill {
    const { fill, cache, fabric } = this;
    const blockSize = fabric.config.line;
    fill.address = cache.blockOf(address);
    fill.slot = cache.victimFor(address);
    fill.time = time;
    cache.setState(fill.slot, LineState.Invalid);
    for (let offset = 0; offset < cache.line; offset += blockSize) {
      const block = (fill.address + offset) & -blockSize;
      fill.awaited.push(block);
      fabric.send(fabric.begin(LegKind.Request, Purpose.Fetch, block, this.node, time));
    }
    fabric.settle();
    return fill;
  }

  receive(leg: Leg): void {
    const { fill, cache } = this;
    const index = fill.awaited.indexOf(leg.block);
    if (index < 0) return;
    fill.awaited.splice(index, 1);
    fill.time = Math.max(fill.time, leg.time);
    const offset = (leg.block - fill.address) | 0;
    const length = Math.min(cache.line, leg.data.length);
    cache.data.write(fill.slot, Math.max(offset, 0), length, leg.data, Math.max(-offset, 0));
    if (fill.awaited.length > 0) return;
    cache.setTag(fill.slot, fill.address);
    cache.setState(fill.slot, LineState.Shared);
  }

  invalidateAll(): void {
    for (let slot = 0; slot < this.cache.slots; slot++) this.cache.setState(slot, LineState.Invalid);
  }
}
