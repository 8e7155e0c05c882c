import type { Ports } from '../../machine/ports.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import { isWritable } from '../../memory/protocol.ts';
import type { BitArray } from '../../state/bit-array.ts';
import type { DepSets } from './dep-sets.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** Records who used whose data, from the last writer (LW-ID) that the directory keeps for each line (section 3.3.1). */
export class Tracking {
  /** The core plus one. */
  private readonly lastWriters: BitArray;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly sets: DepSets,
  ) {
    const { state, homes, config } = ports;
    const width = Math.ceil(Math.log2(config.cores + 1));
    this.lastWriters = state.beside(homes.memory.blocks, {
      name: 'rebound.last-writer',
      width,
      help: "Each line's last writer plus one; 0 if there is none.",
    });
    this.counts = ports.statistics.declare(STATISTICS);
    ports.hookMemory({
      received: (leg) =>
        void (
          leg.port === Port.Home &&
          leg.kind === LegKind.Request &&
          leg.purpose !== Purpose.Fetch &&
          this.request(leg)
        ),
      filled: (core, cache, slot) => {
        if (!isWritable(cache.stateAt(slot))) return;
        this.lastWriters.set(homes.memory.entryOf(cache.addressAt(slot)), core + 1);
        sets.noteWrite(core, cache.addressAt(slot));
      },
    });
  }

  /** After a rollback, the last writer of a line that a member wrote is whoever made its newest surviving log entry. */
  forget(members: readonly number[], survivors: ReadonlyMap<number, number>): void {
    const { lastWriters } = this;
    const { blockSize } = this.ports.homes.memory;
    for (const entry of lastWriters.occupied()) {
      if (members.includes(lastWriters.get(entry) - 1))
        lastWriters.set(entry, (survivors.get((entry * blockSize) | 0) ?? -1) + 1);
    }
  }

  private request({ block, requester, to: home, time }: Leg): void {
    const { ports, sets, counts } = this;
    const entry = ports.homes.memory.entryOf(block);
    const producer = this.lastWriters.get(entry) - 1;
    if (producer < 0 || producer === requester || producer >= ports.config.cores) return;
    sets.producers[requester].set(sets.current(requester).slot, producer);
    const isForwarded = ports.homes.ownerOf(block) === producer;
    const askedAt = isForwarded ? time : ports.network.send(home, producer, 0, time);
    if (!isForwarded) counts.queries[requester]++;
    if (askedAt === Infinity || !ports.caches.answers(producer)) return;
    const interval = sets.writerOf(producer, block);
    if (interval)
      return sets.consumers[producer].set(interval.slot, requester, this.settings.trackConsumers === 'on');
    counts.noWriter[requester]++;
    if (ports.network.send(producer, home, 0, askedAt) < Infinity) this.lastWriters.set(entry, 0);
  }
}
