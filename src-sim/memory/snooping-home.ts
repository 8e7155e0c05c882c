import type { BitArray } from '../state/bit-array.ts';
import type { StateRegistry } from '../state/registry.ts';
import type { Fabric } from './fabric.ts';
import { type Leg, LegKind, Purpose, type Receiver } from './legs.ts';
import type { MainMemory } from './main-memory.ts';
import { LineState, type Protocol } from './protocol.ts';

export const DIRECTORY_HELP =
  'What the home knows of each block: on a bus one bit, set while a cache owns it; on a torus its sharers and owner.';

/** The memory controller on a bus. One bit a block says that a cache owns it, and then memory stays silent. */
export class SnoopingHome implements Receiver {
  private readonly owned: BitArray;

  constructor(
    state: StateRegistry,
    private readonly memory: MainMemory,
    private readonly fabric: Fabric,
    private readonly protocol: Protocol,
  ) {
    this.owned = state.beside(memory.blocks, { name: 'directory', width: 1, help: DIRECTORY_HELP });
  }

  receive(leg: Leg): void {
    const entry = this.memory.entryOf(leg.block);
    if (leg.kind !== LegKind.Request) {
      if (leg.hasData) this.memory.write(leg);
      return this.setOwned(entry, false);
    }
    if (leg.purpose === Purpose.Upgrade) return this.setOwned(entry, true);
    this.owned.reading(entry);
    if (this.owned.field(entry, 0, 1)) return;
    const reply = this.fabric.toCache(leg, LegKind.Data, leg.requester, leg.time);
    const isSoleReader =
      leg.purpose === Purpose.Read && this.protocol.hasExclusive && !this.fabric.sharedLine;
    if (leg.purpose === Purpose.Write) reply.grant = LineState.Modified;
    else reply.grant = isSoleReader ? LineState.Exclusive : LineState.Shared;
    if (reply.grant !== LineState.Shared) this.setOwned(entry, true);
    this.memory.read(reply);
    this.fabric.send(reply);
  }

  private setOwned(entry: number, isOwned: boolean): void {
    this.owned.setField(entry, 0, 1, isOwned ? 1 : 0);
    this.owned.written(entry);
  }
}
