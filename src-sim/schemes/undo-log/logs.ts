import type { Ports } from '../../machine/ports.ts';
import type { Damage } from '../../machine/recovery.ts';
import { type Cache, Guard } from '../../memory/cache.ts';
import { Port } from '../../memory/legs.ts';
import { isOwner, LineState } from '../../memory/protocol.ts';
import { LogEntry, UndoLog } from '../recovery/undo-log.ts';
import { type Settings, STATISTICS } from './settings.ts';

const enum Change {
  Store,
  Gain,
  Loss,
}

/** An entry of an address log is a word with these fields and the slot, and a word with a store's offset or a lost line's address. */
const enum Field {
  ChangeMask = 3,
  /** A store's number of words, or a lost line's state. */
  DetailShift = 2,
  DetailMask = 0x7f,
  SlotShift = 9,
}

/** The logs of each cache and of memory. They record stores and changes of ownership, and nothing of shared lines. */
export class Logs {
  /** Told when a log is nearly full, or so full that the acting core cannot go on. */
  onFilling: (isFull: boolean) => void = () => undefined;
  private readonly addresses: UndoLog[];
  private readonly data: UndoLog[];
  private readonly memory: UndoLog;
  private readonly entry = new LogEntry(0, 2);
  private readonly word = new LogEntry(0, 1);
  private readonly block: LogEntry;
  private isUndoing = false;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    const { harts, caches, homes } = ports;
    this.block = new LogEntry(homes.memory.blockSize, 1);
    const perCore = (name: string, model: LogEntry, capacity: number, help: string): UndoLog[] =>
      harts.all.map(
        (core) => new UndoLog(ports, model, { name, help, core, capacity, housing: 'processor' }),
      );
    this.addresses = perCore(
      'address-log',
      this.entry,
      settings.addressLog,
      'What happened to which line, and where or with which tag.',
    );
    this.data = perCore('data-log', this.word, settings.dataLog, 'Old words.');
    this.memory = new UndoLog(ports, this.block, {
      name: 'memory-log',
      help: 'Each old block, and its address.',
      capacity: settings.memoryLog,
      housing: 'memory',
    });
    this.counts = ports.statistics.declare(STATISTICS);
    const nothing = (): void => undefined;
    for (const core of harts.all) {
      const [cache] = caches.of(core);
      const writing = (slot: number, from: number, to: number): void => {
        if (cache.stateAt(slot) === LineState.Modified && !this.isUndoing)
          this.append(core, cache, slot, Change.Store, from >> 2, (to + 3) >> 2);
      };
      cache.data.watchers = [
        ...cache.data.watchers,
        { writing, reading: nothing, written: nothing, isQuiet: () => true },
      ];
    }
    caches.guard(Guard.Stores);
    ports.hookMemory({
      admit: () => (harts.all.every((core) => this.hasRoom(core)) && !this.memory.isFull ? 0 : this.refuse()),
      access: (core, _, __, isWrite) => (!isWrite || this.hasRoom(core) ? 0 : this.refuse()),
      filled: (core, cache, slot, previous) => {
        if (isOwner(cache.stateAt(slot)) && !isOwner(previous))
          this.append(core, cache, slot, Change.Gain, 0, 0);
      },
      leaving: (core, cache, slot, next) => {
        if (isOwner(cache.stateAt(slot)) && !isOwner(next))
          this.append(core, cache, slot, Change.Loss, 0, cache.line / 4);
      },
      received: ({ port, hasData, block }) => void (port === Port.Home && hasData && this.logBlock(block)),
    });
  }

  clear(): void {
    for (const log of [...this.addresses, ...this.data, this.memory]) log.free();
  }

  /** A line's tag and state are put back only if its owner has changed since the checkpoint. */
  reliesOn({ array, entry: slot }: Damage): boolean {
    if (array.core === undefined) return false;
    const [cache] = this.ports.caches.of(array.core);
    if (array !== cache.states && !(array === cache.tags && isOwner(cache.stateAt(slot)))) return false;
    const logged = new LogEntry(0, 2);
    return !this.addresses[array.core].some(logged, () => {
      const [fields] = logged.words;
      return fields >>> Field.SlotShift === slot && (fields & Field.ChangeMask) !== Change.Store;
    });
  }

  /** Newest entries first. Returns the cycles that the slowest node takes, at one for each entry or word. */
  undo(): number {
    const { ports, memory, block } = this;
    const cycles = ports.harts.all.map((core) => this.addresses[core].length + this.data[core].length);
    const longest = Math.max(memory.length * block.words.length, ...cycles);
    this.isUndoing = true;
    for (const core of ports.harts.all) while (this.addresses[core].length > 0) this.undoNewest(core);
    this.isUndoing = false;
    while (memory.length > 0) {
      memory.read(--memory.ends.head, block);
      ports.homes.write(block.header[0], block.data);
    }
    this.clear();
    return longest;
  }

  /** For the most that one request and its store can add. */
  private hasRoom(core: number): boolean {
    const { addresses, data, block } = this;
    return (
      addresses[core].capacity - addresses[core].length >= 3 &&
      data[core].capacity - data[core].length >= 2 * block.data.length
    );
  }

  private refuse(): number {
    this.onFilling(true);
    return 1;
  }

  private append(core: number, cache: Cache, slot: number, change: Change, from: number, to: number): void {
    const { entry, word, settings } = this;
    const [addresses, data] = [this.addresses[core], this.data[core]];
    for (let at = from; at < to; at++) {
      this.ports.recovery.essentially(() => cache.data.readWords(slot, 4 * at, word.words));
      data.append(word);
    }
    entry.words[0] =
      change |
      ((change === Change.Loss ? cache.stateAt(slot) : to - from) << Field.DetailShift) |
      (slot << Field.SlotShift);
    entry.words[1] = change === Change.Loss ? cache.addressAt(slot) : from;
    addresses.append(entry);
    this.counts.entries[core]++;
    if (
      addresses.capacity - addresses.length <= settings.addressSlack ||
      data.capacity - data.length <= settings.dataSlack
    )
      this.onFilling(false);
  }

  private logBlock(address: number): void {
    const { ports, block, memory } = this;
    ports.recovery.essentially(() => ports.homes.read(address, block.data));
    block.header[0] = address;
    memory.append(block);
    if (memory.capacity - memory.length <= this.settings.memorySlack) this.onFilling(false);
  }

  private undoNewest(core: number): void {
    const { entry, word } = this;
    const [cache] = this.ports.caches.of(core);
    const [addresses, data] = [this.addresses[core], this.data[core]];
    addresses.read(--addresses.ends.head, entry);
    const [fields, where] = entry.words;
    const change: Change = fields & Field.ChangeMask;
    const detail = (fields >> Field.DetailShift) & Field.DetailMask;
    const slot = (fields >>> Field.SlotShift) % cache.slots;
    const lineWords = cache.line / 4;
    if (change === Change.Gain) return cache.setState(slot, LineState.Invalid);
    // The tag goes back before the words, since a word's check bit may cover its address.
    if (change === Change.Loss)
      cache.install(slot, where, detail === LineState.Modified ? LineState.Modified : LineState.Owned, 0);
    const [first, count] = change === Change.Loss ? [0, lineWords] : [where, detail];
    for (let at = count - 1; at >= 0 && data.length > 0; at--) {
      data.read(--data.ends.head, word);
      cache.data.writeWords(slot, 4 * ((first + at) & (lineWords - 1)), word.words);
    }
  }
}
