import type { Ports } from '../../machine/ports.ts';
import { type Cache, Guard } from '../../memory/cache.ts';
import { NO_OWNER } from '../../memory/directory.ts';
import { type Leg, Port } from '../../memory/legs.ts';
import { isOwner, type LineState } from '../../memory/protocol.ts';
import { LogEntry, UndoLog } from '../recovery/undo-log.ts';
import { type CheckpointNumbers, NULL } from './numbers.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** An entry's second header word. */
export const enum Header {
  /** A cache's old state, or a home's old owner plus one. */
  StateMask = 0x1ff,
  HasData = 0x200,
  /** The low bits of the block's old CN. */
  NumberShift = 10,
  NumberMask = 0x3f_ffff,
}

export const ENTRY_HEADER_BYTES = 8;
/** Cycles until a store or request that a full log turned away is tried again. */
const RETRY = 200;
const RESERVE = 64;

/** The checkpoint log buffers (CLBs), and the rules by which updates fill them (section 3.3). */
export class CheckpointLogBuffers {
  readonly ofCaches: UndoLog[];
  readonly ofHomes: UndoLog[];
  /** `brokenBefore` is the first checkpoint that does not need an entry for which there was no room. */
  readonly state: { isAnyFull: boolean; brokenBefore: number };
  private readonly entry: LogEntry;
  /** Of the leg that a home is handling. */
  private readonly homeEntry: LogEntry;
  private ownerBefore = NO_OWNER;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly numbers: CheckpointNumbers,
  ) {
    [this.entry, this.homeEntry] = [0, 1].map(
      () => new LogEntry(ports.homes.memory.blockSize, ENTRY_HEADER_BYTES / 4),
    );
    const capacity = Math.floor(settings.clbBytes / this.entry.words.byteLength);
    const declare = (name: string, housing: 'processor' | 'memory', help: string): UndoLog[] =>
      ports.harts.all.map(
        (core) => new UndoLog(ports, this.entry, { name, help, core, capacity, housing, reserve: RESERVE }),
      );
    this.ofCaches = declare(
      'cache-log',
      'processor',
      "Each entry of a cache's log: the old block, its address, state and CN.",
    );
    this.ofHomes = declare(
      'home-log',
      'memory',
      "Each entry of a home's log: the old block, its address and owner.",
    );
    this.state = ports.state.data('safetynet logs', { isAnyFull: false, brokenBefore: 0 });
    this.counts = ports.statistics.declare(STATISTICS);
    ports.caches.guard(settings.logFilter === 'on' ? Guard.FirstStore : Guard.Stores);
    ports.hookMemory({
      admit: (core, block, isWrite) =>
        this.state.isAnyFull && this.lacksRoom(core, block, isWrite) ? this.refuse(core) : 0,
      access: (core, cache, slot, isWrite) => (isWrite ? this.store(core, cache, slot) : 0),
      leaving: (core, cache, slot, next) => this.surrender(core, cache, slot, next),
      filled: (_, cache, slot, previous) => {
        if (!isOwner(previous)) numbers.set(cache, slot, numbers.now.current + 1);
      },
      received: (leg) => this.beforeHome(leg),
      handled: (leg) => this.afterHome(leg),
    });
  }

  get all(): UndoLog[] {
    return [...this.ofCaches, ...this.ofHomes];
  }

  /** Frees each log up to a position, or all of it. */
  free(positions?: number[]): void {
    this.all.forEach((log, index) => log.free(positions?.[index]));
    this.state.isAnyFull = this.all.some((log) => log.isFull);
  }

  private needsEntry(cache: Cache, slot: number): boolean {
    return this.settings.logFilter === 'off' || this.numbers.of(cache, slot) <= this.numbers.now.current;
  }

  private store(core: number, cache: Cache, slot: number): number {
    if (!this.needsEntry(cache, slot)) return 0;
    if (this.ofCaches[core].isFull) return this.refuse(core);
    this.logLine(core, cache, slot);
    this.counts.stores[core]++;
    this.ports.stall(this.settings.loggedStore);
    return 0;
  }

  private surrender(core: number, cache: Cache, slot: number, next: LineState): void {
    if (!isOwner(cache.stateAt(slot)) || isOwner(next) || this.settings.logTransfers === 'off') return;
    if (!this.needsEntry(cache, slot)) return;
    this.logLine(core, cache, slot);
    this.counts.transfers[core]++;
  }

  private logLine(core: number, cache: Cache, slot: number): void {
    const { ports, numbers, entry } = this;
    const old = numbers.of(cache, slot);
    const read = (): void => {
      ports.caches.gather(core, cache, slot);
      cache.data.readWords(slot, 0, entry.data);
    };
    if (old === NULL) ports.recovery.essentially(read);
    else read();
    entry.header[0] = cache.addressAt(slot);
    entry.header[1] =
      cache.stateAt(slot) | ((old === NULL ? 0 : (old % Header.NumberMask) + 1) << Header.NumberShift);
    this.append(this.ofCaches[core], core, entry);
    numbers.set(cache, slot, numbers.now.current + 1);
  }

  private beforeHome(leg: Leg): void {
    if (leg.port !== Port.Home) return;
    const { homes, recovery } = this.ports;
    this.ownerBefore = homes.ownerOf(leg.block);
    if (leg.hasData) recovery.essentially(() => homes.read(leg.block, this.homeEntry.data));
  }

  private afterHome(leg: Leg): void {
    if (leg.port !== Port.Home || (!leg.hasData && this.ports.homes.ownerOf(leg.block) === this.ownerBefore))
      return;
    const { homeEntry } = this;
    if (!leg.hasData) homeEntry.data.fill(0);
    homeEntry.header[0] = leg.block;
    homeEntry.header[1] = (this.ownerBefore + 1) | (leg.hasData ? Header.HasData : 0);
    this.append(this.ofHomes[leg.to], leg.to, homeEntry);
    this.counts.homeEntries[leg.to]++;
  }

  private append(log: UndoLog, node: number, entry: LogEntry): void {
    if (!log.append(entry)) this.state.brokenBefore = this.numbers.now.current + 1;
    this.state.isAnyFull ||= log.isFull;
    this.counts.peak[node] = Math.max(this.counts.peak[node], log.length);
  }

  /** Whether a request would need an entry in a log that is full: the home's, the owner's, or those for its victim. */
  private lacksRoom(core: number, block: number, isWrite: boolean): boolean {
    const { caches, homes, config, harts } = this.ports;
    const isHomeFull = (address: number): boolean => this.ofHomes[homes.placement.homeOf(address)].isFull;
    const blocks = (node: number, address: number): boolean => {
      const cache = caches.holderOf(node, address);
      const slot = cache?.find(address) ?? -1;
      if (!cache || !isOwner(cache.stateAt(slot))) return false;
      return isHomeFull(address) || (this.ofCaches[node].isFull && this.needsEntry(cache, slot));
    };
    const evictee = caches.evicteeFor(core, block);
    if (evictee !== undefined && blocks(core, evictee)) return true;
    if (!isWrite && config.coherence.protocol === 'mosi') return false;
    return isHomeFull(block) || harts.all.some((node) => node !== core && blocks(node, block));
  }

  private refuse(core: number): number {
    this.counts.refusals[core]++;
    return RETRY;
  }
}
