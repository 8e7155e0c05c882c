import type { Post } from '../../machine/events.ts';
import { CONTEXT_WORDS } from '../../isa/hart.ts';
import type { Ports } from '../../machine/ports.ts';
import { isDirty, LineState } from '../../memory/protocol.ts';
import { grouped } from '../../text.ts';
import { CoreSets } from '../recovery/core-sets.ts';
import { GroupCommit, type GroupRules } from '../recovery/group-commit.ts';
import { sendSurely } from '../recovery/repair.ts';
import { NOBODY, StableMemory } from '../recovery/stable-memory.ts';
import type { Settings } from './settings.ts';
import { Transactions } from './transactions.ts';

/** With tiny caches, waiting for the bus would outlast a timeout worked out from their size. */
const SHORTEST_TIMEOUT = 100_000;

/** How transactions commit and abort over the bus, with the stable transactional memory (sections 3.3 to 3.6). */
export class BusCommands implements GroupRules {
  readonly isOneGroupAtATime = true;
  readonly awaitsCopy = false;
  private readonly transactions: Transactions;
  /** The stable memory's own record of who has overwritten whose blocks, which outlives a cache. */
  private readonly partners: CoreSets;
  private readonly commits: GroupCommit;
  private readonly postTimeout: Post<number>;
  /** The longest that flushing one cache can take, if it has the bus and the memory to itself. */
  private readonly flushTime: number;
  private readonly timeout: number;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    const { harts, caches, homes, config } = ports;
    const { cores, memory: ordinary, network } = config;
    Object.assign(homes.memory.slowness, { read: settings.readTime / 100, write: settings.writeTime / 100 });
    const lineTime =
      Math.ceil((Math.max(ordinary.latency, ordinary.occupancy) * settings.writeTime) / 100) +
      network.period * Math.ceil((network.header + config.l1d.line) / network.width);
    this.flushTime = (caches.of(0)[0].slots + Math.ceil((4 * CONTEXT_WORDS) / config.l1d.line)) * lineTime;
    this.timeout =
      settings.period === 0
        ? Infinity
        : settings.timeout || Math.max(2 * settings.period + cores * this.flushTime, SHORTEST_TIMEOUT);
    this.transactions = new Transactions(ports, settings);
    this.partners = new CoreSets(
      ports.state.array({
        name: 'tc-ftmp.partners',
        help: 'For each transaction, those that have overwritten its blocks or it theirs.',
        entries: cores,
        width: cores,
        housing: 'memory',
      }),
    );
    const memory = new StableMemory(ports, ({ requester }, isWrite, writer) => {
      if (!isWrite || writer === NOBODY || writer === requester) return;
      this.partners.set(requester, writer);
      this.partners.set(writer, requester);
    });
    this.commits = new GroupCommit(ports, memory, this);
    this.postTimeout = ports.timer('timeout', (core: number) => this.expire(core));
    for (const core of harts.all) {
      const [cache] = caches.of(core);
      cache.victimCost = (slot) => Number(isDirty(cache.stateAt(slot)));
      this.postTimeout(this.timeout, core);
    }
    ports.hookMemory({ admit: (core, block) => this.admit(core, block, memory.writerOf(block)) });
    if (this.timeout < Infinity) ports.recovery.timesOutWithin(this.timeout + 1);
  }

  periodOf(): number {
    return this.settings.period;
  }

  /** The partners add nobody while every cache lives. A dead one has lost its set I, and must still hold the commit up. */
  commitsWith(core: number): number[] {
    const { transactions } = this;
    return [
      ...transactions.suppliersOf(core),
      ...(transactions.isOverwritten(core) ? transactions.usersOf(core) : []),
      ...this.partners.members(core),
    ];
  }

  abortsWith(core: number): number[] {
    return [...this.transactions.usersOf(core), ...this.partners.members(core)];
  }

  keep(cores: readonly number[]): LineState {
    return cores.length > 1 ? LineState.Invalid : LineState.Shared;
  }

  /** Create_Group, then from each member Add_Group and terminate for its suppliers, and flush if it was overwritten. Registers go as blocks. */
  form(cores: readonly number[], time: number): number {
    const { ports, transactions } = this;
    const { memory } = ports.homes;
    let formedAt = cores.length > 1 ? this.command(cores[0], 2, time) : time;
    let savedAt = formedAt;
    for (const core of cores) {
      formedAt = this.command(
        core,
        2 * transactions.suppliersOf(core).length + Number(transactions.isOverwritten(core)),
        formedAt,
      );
      for (let at = 0; at < 4 * CONTEXT_WORDS; at += memory.blockSize)
        savedAt = Math.max(
          savedAt,
          memory.access(0, at, true, sendSurely(ports, core, core, memory.blockSize, formedAt)),
        );
    }
    return savedAt;
  }

  /** End_Transaction; or each member's end, and then End_Group. */
  end(cores: readonly number[], beganAt: number, time: number): number {
    const isCounting = this.settings.groupEnd === 'count' || cores.length === 1;
    const endedAt = isCounting
      ? cores.slice(1).reduce((at, core) => this.command(core, 1, at), time)
      : Math.max(time, beganAt + cores.length * this.flushTime);
    return this.command(cores[0], 1, endedAt);
  }

  forget(cores: readonly number[], blocks: readonly number[], how: 'commit' | 'abort', time: number): void {
    const { harts, caches } = this.ports;
    this.transactions.forget(cores, blocks);
    for (const core of how === 'commit' && cores.length > 1 ? harts.all : []) {
      const [cache] = caches.of(core);
      for (const block of blocks)
        if (cache.find(block) >= 0) caches.demote(core, cache, cache.find(block), LineState.Invalid);
    }
    this.postTimeout.cancel((core) => cores.includes(core));
    for (const core of cores) {
      this.partners.clear(core);
      this.postTimeout(time + this.timeout, core);
    }
  }

  private command(core: number, count: number, time: number): number {
    for (let sent = 0; sent < count; sent++) time = sendSurely(this.ports, core, core, 0, time);
    return time;
  }

  /** Uncommitted data never leaves the caches on its own. */
  private admit(core: number, block: number, writer: number): number {
    const { caches } = this.ports;
    const [cache] = caches.of(core);
    const evictee = caches.evicteeFor(core, block);
    if (evictee !== undefined && isDirty(cache.stateAt(cache.find(evictee))))
      this.commits.want(core, 'overflow');
    else if (this.settings.sharing === 'commit-on-share' && writer !== NOBODY && writer !== core)
      this.commits.want(writer, 'sharing');
    else return 0;
    return this.commits.wait(core);
  }

  /** The timeout starts again when a detector holds this core up. Others' waits must not count, or they would hide its death. */
  private expire(core: number): void {
    const { ports, timeout } = this;
    const waitedAt = this.commits.state.waitedAt[core];
    if (waitedAt + timeout > ports.now()) return this.postTimeout(waitedAt + timeout, core);
    ports.alarm(`the transaction of core ${core} did not end in ${grouped(timeout)} cycles`, core);
  }
}
