import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import { type Leg, LegKind } from '../../memory/legs.ts';
import { isDirty, LineState } from '../../memory/protocol.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { CoreSets } from '../recovery/core-sets.ts';
import type { Settings } from './settings.ts';

const NIL = 0;

/** What the caches know: each line's last uncommitted writer (tid), and each transaction's set I and flag inv (section 3.5). */
export class Transactions {
  private readonly suppliers: CoreSets[];
  private readonly overwritten: BitArray[];
  private readonly tid: number;
  private readonly note: number;
  /** The tid that came with each cache's last data. */
  private readonly received: Int32Array;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    const { state, harts, caches, config } = ports;
    const declare = (what: string, width: number, help: string): BitArray[] =>
      harts.all.map((core) =>
        state.array({ name: `tc-ftmp.${what}`, help, core, entries: 1, width, housing: 'processor' }),
      );
    this.suppliers = declare(
      'suppliers',
      config.cores,
      'I: the transactions that have supplied this one with dirty blocks.',
    ).map((array) => new CoreSets(array));
    this.overwritten = declare(
      'overwritten',
      1,
      "inv: another transaction has overwritten one of this one's blocks.",
    );
    this.tid = caches.annotate(
      'tid',
      Math.ceil(Math.log2(config.cores + 1)),
      "Each line's last uncommitted writer plus one; 0 if it has none.",
    );
    this.note = ports.network.annotate();
    this.received = state.numbers('tc-ftmp received', new Int32Array(config.cores));
    ports.hookMemory({
      sent: (leg) => void (leg.kind === LegKind.Data && this.tag(leg)),
      received: (leg) => void (leg.kind === LegKind.Data && (this.received[leg.to] = leg.notes[this.note])),
      filled: (core, cache, slot, previous) => this.fill(core, cache, slot, previous),
    });
  }

  suppliersOf(core: number): number[] {
    return this.suppliers[core].members(0);
  }

  /** Those whose I holds a core. */
  usersOf(core: number): number[] {
    return this.ports.harts.all.filter((other) => this.suppliers[other].has(0, core));
  }

  isOverwritten(core: number): boolean {
    return this.overwritten[core].get(0) === 1;
  }

  /** Clears the ids of transactions that have ended from every tag and set. */
  forget(cores: readonly number[], blocks: readonly number[]): void {
    const { harts, caches } = this.ports;
    for (const core of harts.all) {
      const [cache] = caches.of(core);
      for (const block of blocks)
        if (cache.find(block) >= 0) cache.notes[this.tid].set(cache.find(block), NIL);
      for (const ended of cores) this.suppliers[core].set(0, ended, false);
    }
    for (const core of cores) {
      this.suppliers[core].clear(0);
      this.overwritten[core].set(0, 0);
    }
  }

  /** The tid travels with the data. A node that holds the block dirty is the one that supplies it. */
  private tag(reply: Leg): void {
    const [cache] = this.ports.caches.of(reply.from);
    const slot = cache.find(reply.block);
    if (slot >= 0 && isDirty(cache.stateAt(slot))) reply.notes[this.note] = cache.notes[this.tid].get(slot);
  }

  private fill(core: number, cache: Cache, slot: number, previous: LineState): void {
    const { ports } = this;
    const tids = cache.notes[this.tid];
    const tid = previous === LineState.Invalid ? this.received[core] : tids.get(slot);
    const isWrite = cache.stateAt(slot) === LineState.Modified;
    tids.set(slot, isWrite ? core + 1 : tid);
    // Add_Block.
    if (isWrite && tid === NIL) ports.network.send(core, core, 0, cache.readyAt[slot]);
    if (tid === NIL || tid === core + 1 || tid > ports.config.cores) return;
    if (isWrite || this.settings.readDeps === 'on') this.suppliers[core].set(0, tid - 1);
    if (isWrite) this.overwritten[tid - 1].set(0, 1);
  }
}
