import type { Ports } from '../../machine/ports.ts';
import { type Cache, Guard } from '../../memory/cache.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import { isDirty, LineState } from '../../memory/protocol.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { LogEntry, UndoLog } from '../recovery/undo-log.ts';
import type { DepSets } from './dep-sets.ts';
import { type Settings, STATISTICS } from './settings.ts';

const enum Header {
  Block,
  /** Orders the entries of all cores. */
  Serial,
  Interval,
  Words,
}

/**
 * The undo log in memory, kept apart for each core, and the Delayed bits. A writeback is logged under the interval that
 * produced its data, which for a Delayed line is the one before the current (sections 3.3.3 and 4.1).
 */
export class WritebackLog {
  /** Told of a core whose log is half full. */
  onFilling: (core: number) => void = () => undefined;
  private readonly logs: UndoLog[];
  private readonly entry: LogEntry;
  /** The interval of each line's newest entry, plus one. */
  private readonly newest: BitArray;
  private readonly delayed: number;
  private readonly note: number;
  /** `closed` is the interval that each core's Delayed lines belong to. */
  private readonly state: { serial: number; closed: number[] };
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly sets: DepSets,
  ) {
    const { state, homes, harts, caches } = ports;
    this.entry = new LogEntry(homes.memory.blockSize, Header.Words);
    const capacity = Math.floor(settings.logBytes / this.entry.words.byteLength);
    const help =
      "Each of a core's log entries: the old line, its address, its place among all entries, and the interval.";
    this.logs = harts.all.map(
      (core) => new UndoLog(ports, this.entry, { name: 'log', help, core, capacity, housing: 'memory' }),
    );
    this.newest = state.beside(homes.memory.blocks, {
      name: 'rebound.logged',
      width: 24,
      help: "The interval of each line's newest log entry.",
    });
    this.note = ports.network.annotate();
    this.delayed = caches.annotate(
      'delayed',
      1,
      'Set on a line whose writeback belongs to the last checkpoint.',
    );
    this.state = state.data('rebound log', { serial: 0, closed: harts.all.map(() => 0) });
    this.counts = ports.statistics.declare(STATISTICS);
    caches.guard(Guard.FirstStore);
    ports.hookMemory({
      access: (core, cache, slot, isWrite, time) => (isWrite ? this.store(core, cache, slot, time) : 0),
      filled: (_, cache, slot) => cache.notes[this.delayed].set(slot, 0),
      leaving: (_, cache, slot, __, cause) => {
        // Otherwise the producer's data would be lost if only the consumer rolled back.
        const isHandedOn = cause?.purpose === Purpose.Write && ports.config.coherence.forwarding === 'direct';
        if (isHandedOn && isDirty(cache.stateAt(slot))) caches.copyHome(cause, cache, slot);
      },
      sent: (leg) => void (leg.kind === LegKind.Writeback && this.tag(leg)),
      received: (leg) => void (leg.port === Port.Home && leg.hasData && this.log(leg)),
    });
  }

  /** At a checkpoint, before the next interval opens. Returns the dirty blocks. */
  delayDirtyLines(core: number): number[] {
    const blocks = this.ports.caches.dirtyBlocks(core);
    this.state.closed[core] = this.sets.current(core).number;
    for (const block of blocks) {
      const cache = this.ports.caches.holderOf(core, block);
      cache?.notes[this.delayed].set(cache.find(block), 1);
    }
    return blocks;
  }

  isDelayed(core: number, block: number): boolean {
    const cache = this.ports.caches.holderOf(core, block);
    return cache?.notes[this.delayed].get(cache.find(block)) === 1;
  }

  /** Frees the entries of intervals that precede a core's safe checkpoint. */
  trim(core: number): void {
    const { entry } = this;
    const log = this.logs[core];
    for (; log.length > 0; log.free(log.ends.tail + 1)) {
      log.read(log.ends.tail, entry);
      if (entry.header[Header.Interval] >= this.sets.of(core)[0].number) return;
    }
  }

  isHalfFull(core: number): boolean {
    return 2 * this.logs[core].length >= this.logs[core].capacity;
  }

  /** Restores the members' entries, newest first. Returns when that is done, and who made each block's newest other entry. */
  undo(members: readonly number[], time: number): { doneAt: number; survivors: Map<number, number> } {
    const { entry } = this;
    const { homes } = this.ports;
    const places = this.logs.flatMap((log, core) =>
      Array.from({ length: log.length }, (_, age) => {
        log.read(log.ends.tail + age, entry);
        const [block, serial, interval] = entry.header;
        return {
          core,
          position: log.ends.tail + age,
          block: block & -homes.memory.blockSize,
          serial,
          interval,
        };
      }),
    );
    const survivors = new Map<number, number>();
    let doneAt = time;
    for (const { core, position, block, interval } of places.sort((a, b) => (b.serial - a.serial) | 0)) {
      if (interval < this.sets.of(core)[0].number) continue;
      if (!members.includes(core)) {
        if (!survivors.has(block)) survivors.set(block, core);
        continue;
      }
      this.logs[core].read(position, entry);
      homes.write(block, entry.data);
      this.newest.set(homes.memory.entryOf(block), 0);
      const home = homes.placement.homeOf(block);
      homes.memory.access(home, position, false, time);
      doneAt = Math.max(doneAt, homes.memory.access(home, position, true, time));
    }
    for (const core of members) this.logs[core].free();
    return { doneAt, survivors };
  }

  /** A store to a Delayed line first forces its writeback. */
  private store(core: number, cache: Cache, slot: number, time: number): number {
    const { ports } = this;
    const block = cache.addressAt(slot);
    if (cache.notes[this.delayed].get(slot) === 0 || cache.stateAt(slot) !== LineState.Modified) {
      this.sets.noteWrite(core, block);
      return 0;
    }
    if (ports.order(time)) ports.caches.flush(core, block, time);
    return 1;
  }

  private tag(writeback: Leg): void {
    const { from, block } = writeback;
    const cache = this.ports.caches.holderOf(from, block);
    writeback.notes[this.note] = this.isDelayed(from, block)
      ? this.state.closed[from]
      : this.sets.current(from).number;
    cache?.notes[this.delayed].set(cache.find(block), 0);
  }

  private log({ block, from, to: home, notes, time }: Leg): void {
    const interval = notes[this.note];
    const { ports, entry, newest } = this;
    const { homes } = ports;
    const line = homes.memory.entryOf(block);
    const mark = (interval + 1) % 2 ** 24;
    if (this.settings.firstWritebackOnly === 'on' && newest.get(line) === mark) return;
    newest.set(line, mark);
    ports.recovery.essentially(() => homes.read(block, entry.data));
    entry.header.set([block, this.state.serial++, interval]);
    const wasHalfFull = this.isHalfFull(from);
    if (!this.logs[from].append(entry))
      return ports.recovery.essentially(() => ports.alarm(`the log of core ${from} is full; raise logBytes`));
    homes.memory.access(home, line, false, time);
    homes.memory.access(home, line, true, time);
    this.counts.entries[from]++;
    if (!wasHalfFull && this.isHalfFull(from)) this.onFilling(from);
  }
}
