import type { Ports } from '../../machine/ports.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { Kind, type MemoryLogs } from './log.ts';
import type { ProtectedPages } from './pages.ts';
import { type Settings, STATISTICS } from './settings.ts';

/** Cycles between tries for a line whose update is overdue. */
const RETRY = 1000;
const SWEEP_AFTER = 1024;

/** What ReVive adds to the directory controllers: logging, parity updates and busy lines (section 3.2). */
export class DirectoryControllers {
  /** Told of each node that has logged a line. */
  onLogged: (node: number) => void = () => undefined;
  /** The logged bits: beside memory, or for each node the numbers of the blocks that have theirs. */
  private readonly bits: BitArray[];
  /** Until when each block is busy, by its number. */
  private readonly state: { busy: Record<number, number | undefined>; added: number };
  private readonly old: Int32Array;
  private readonly written: Int32Array;
  /** For the writeback in hand: when its update may leave. */
  private readyAt = 0;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly pages: ProtectedPages,
    private readonly logs: MemoryLogs,
  ) {
    const { state, homes, harts } = ports;
    const about = { name: 'revive.logged', help: 'Which lines have been logged since the last checkpoint.' };
    this.bits = {
      none: () => [],
      full: () => [state.beside(homes.memory.blocks, { ...about, width: 1 })],
      'directory-cache': () =>
        harts.all.map((core) => state.array({ ...about, core, entries: settings.directoryCache, width: 29 })),
    }[settings.loggedBit]();
    this.state = state.data('revive busy lines', { busy: {}, added: 0 });
    [this.old, this.written] = [0, 1].map(() => new Int32Array(homes.memory.blockSize / 4));
    this.counts = ports.statistics.declare(STATISTICS);
    ports.hookMemory({
      admit: (_, block, __, time) => this.admit(block, time),
      sent: (leg) => void (leg.kind === LegKind.Request && pages.place(leg.block)),
      received: (leg) => void (this.isAtHome(leg) && this.receive(leg)),
      handled: (leg) => void (leg.hasData && this.isAtHome(leg) && this.updateParity(leg)),
    });
  }

  /** At a checkpoint, and after a rollback. */
  reset(): void {
    for (const bits of this.bits) bits.clear();
    this.state.busy = {};
  }

  private isAtHome({ port, to, block }: Leg): boolean {
    return port === Port.Home && to === this.ports.homes.placement.homeOf(block);
  }

  private busyUntil(block: number): number {
    return this.state.busy[this.ports.homes.memory.entryOf(block)] ?? 0;
  }

  private occupy(block: number, until: number): void {
    const { state } = this;
    if (++state.added % SWEEP_AFTER === 0) {
      const now = this.ports.soon();
      state.busy = Object.fromEntries(Object.entries(state.busy).filter(([, time = 0]) => time > now));
    }
    state.busy[this.ports.homes.memory.entryOf(block)] = Math.max(until, this.busyUntil(block));
  }

  /** A lost page stops the core, as a page fault would. So does a line that is busy for want of a lost message. */
  private admit(block: number, time: number): number {
    const repairedAt = this.pages.repair(block, time);
    if (repairedAt > time) this.occupy(block, repairedAt);
    return this.busyUntil(block) === Infinity ? RETRY : Math.max(0, repairedAt - time);
  }

  /** Sets a block's logged bit, and returns whether it was set before. */
  private testAndSet({ block, to }: Leg): boolean {
    const { loggedBit, directoryCache } = this.settings;
    if (loggedBit === 'none') return false;
    const number = this.ports.homes.memory.entryOf(block);
    const [bits, entry, value] =
      loggedBit === 'full' ? [this.bits[0], number, 1] : [this.bits[to], number % directoryCache, number + 1];
    if (bits.get(entry) === value) return true;
    bits.set(entry, value);
    return false;
  }

  private receive(leg: Leg): void {
    const { homes, recovery } = this.ports;
    const freeAt = this.busyUntil(leg.block);
    // A request for a busy line waits at the home, and its core goes on with what does not depend on it.
    if (leg.kind === LegKind.Request && freeAt < Infinity) leg.time = Math.max(leg.time, freeAt);
    const isExclusive =
      leg.kind === LegKind.Request && (leg.purpose === Purpose.Write || leg.purpose === Purpose.Upgrade);
    if (!leg.hasData && (!isExclusive || this.settings.loggedBit === 'none')) return;
    const isLogged = this.testAndSet(leg);
    if (isExclusive && isLogged) return;
    recovery.essentially(() => homes.read(leg.block, this.old));
    this.readyAt = Math.max(leg.time, freeAt);
    if (!isLogged) this.occupy(leg.block, (this.readyAt = this.log(leg, this.readyAt)));
    // A request does not wait for its own entry. A writeback waits until the old value is safe in the log and its parity.
    if (leg.hasData && this.readyAt < Infinity) leg.time = this.readyAt;
  }

  private log({ block, to, hasData }: Leg, time: number): number {
    const { logs, counts } = this;
    // For a request, the reply's own read serves.
    if (hasData) counts.accesses[to]++;
    const readAt = hasData ? this.ports.homes.memory.access(to, this.pages.lineOf(block), false, time) : time;
    logs.entry.data.set(this.old);
    const doneAt = logs.append(to, Kind.Line, block, readAt);
    counts.entries[to]++;
    this.onLogged(to);
    return doneAt;
  }

  private updateParity({ block, to }: Leg): void {
    const { pages, old, written } = this;
    this.ports.homes.read(block, written);
    this.occupy(block, pages.parity.update(to, pages.lineOf(block), old, written, this.readyAt));
  }
}
