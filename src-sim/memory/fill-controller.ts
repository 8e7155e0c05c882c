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
  /** Told when a fill that had stayed open is complete. */
  onLateReply: (time: number) => void = () => undefined;
  private isRequesting = false;

  constructor(
    state: StateRegistry,
    private readonly node: number,
    readonly cache: Cache,
    private readonly fabric: Fabric,
  ) {
    this.fill = state.data<Fill>(`instruction miss ${node}`, { address: 0, slot: 0, awaited: [], time: 0 });
    fabric.connect(node, Port.InstructionCache, this);
  }

  /** Makes room for the line of an address, and returns the blocks that `accept` must be given. */
  open(address: number): number[] {
    const { fill, cache } = this;
    const { blockSize } = this.fabric;
    fill.address = cache.blockOf(address);
    fill.slot = cache.victimFor(address);
    fill.time = 0;
    fill.awaited = Array.from(
      { length: Math.ceil(cache.line / blockSize) },
      (_, i) => (fill.address + i * blockSize) & -blockSize,
    );
    cache.setState(fill.slot, LineState.Invalid);
    return [...fill.awaited];
  }

  /** Asks the network for a block. */
  request(block: number, time: number): void {
    const { fabric } = this;
    this.isRequesting = true;
    fabric.send(fabric.begin(LegKind.Request, Purpose.Fetch, block, this.node, time));
    fabric.settle();
    this.isRequesting = false;
  }

  receive(leg: Leg): void {
    if (leg.kind === LegKind.Data && this.accept(leg.block, leg.data, leg.time) && !this.isRequesting)
      this.onLateReply(this.fill.time);
  }

  /** Returns whether that completed the line. */
  accept(block: number, words: Int32Array, time: number): boolean {
    const { fill, cache } = this;
    const index = fill.awaited.indexOf(block);
    if (index < 0) return false;
    fill.awaited.splice(index, 1);
    fill.time = Math.max(fill.time, time);
    const offset = (block - fill.address) | 0;
    const first = Math.max(-offset, 0) / 4;
    cache.data.writeWords(fill.slot, Math.max(offset, 0), words.subarray(first, first + cache.line / 4));
    if (fill.awaited.length === 0) cache.install(fill.slot, fill.address, LineState.Shared, fill.time);
    return fill.awaited.length === 0;
  }

  invalidateAll(): void {
    for (let slot = 0; slot < this.cache.slots; slot++) this.cache.setState(slot, LineState.Invalid);
  }
}
