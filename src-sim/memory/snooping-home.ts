import type { BitArray } from '../state/bit-array.ts';
import type { StateRegistry } from '../state/registry.ts';
import { DIRECTORY_HELP } from './directory.ts';
import { acceptFlush, type HomeParts } from './home.ts';
import { type Leg, LegKind, Purpose, type Receiver } from './legs.ts';
import type { MainMemory } from './main-memory.ts';
import { LineState } from './protocol.ts';

/** The memory side of snooping. One bit a block says that a cache owns it, and then the home stays silent. */
export class SnoopingHome implements Receiver {
  private readonly owned: BitArray;

  constructor(
    state: StateRegistry,
    private readonly memory: MainMemory,
    private readonly parts: HomeParts,
  ) {
    this.owned = state.beside(memory.blocks, { name: 'directory', width: 1, help: DIRECTORY_HELP });
  }

  receive(leg: Leg): void {
    const { fabric, backing, protocol, inclusion } = this.parts;
    const entry = this.memory.entryOf(leg.block);
    if (leg.purpose === Purpose.Flush) {
      acceptFlush(this.parts, leg, leg.time, true);
      return this.setOwned(entry, leg.grant === LineState.Exclusive);
    }
    if (leg.kind !== LegKind.Request) {
      if (leg.hasData) backing.write(leg);
      return this.setOwned(entry, false);
    }
    inclusion?.admit(leg, leg.time);
    if (leg.purpose === Purpose.Upgrade) return this.setOwned(entry, true);
    this.owned.reading(entry);
    if (this.owned.field(entry, 0, 1)) return;
    const reply = fabric.toCache(leg, LegKind.Data, leg.requester, leg.time);
    const isSoleReader = leg.purpose === Purpose.Read && protocol.hasExclusive && !fabric.sharedLine;
    if (leg.purpose === Purpose.Write) reply.grant = LineState.Modified;
    else reply.grant = isSoleReader ? LineState.Exclusive : LineState.Shared;
    if (reply.grant !== LineState.Shared) this.setOwned(entry, true);
    backing.read(reply);
    fabric.send(reply);
  }

  private setOwned(entry: number, isOwned: boolean): void {
    this.owned.setField(entry, 0, 1, isOwned ? 1 : 0);
    this.owned.written(entry);
  }
}
