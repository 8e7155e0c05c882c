import { statistic } from '../../declarations/statistics.ts';
import type { Ports } from '../../machine/ports.ts';
import { type Cache, Guard } from '../../memory/cache.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import { isOwner, LineState } from '../../memory/protocol.ts';
import { hex } from '../../text.ts';
import { type Checker, type Gathered, Rounds } from '../checking/rounds.ts';
import { DuplicateTags } from './duplicate-tags.ts';
import { type Bank, BANKS, SignatureBanks, type Tokens } from './signature-banks.ts';

export const STATISTICS = {
  checks: statistic('tcsc.checks', 'Token checks', 'checks', 'Times that the signatures were summed.'),
  puts: statistic(
    'tcsc.puts',
    'Shared evictions',
    'messages',
    'Requests that returned the token of a line in state S.',
  ),
};

const REPORT_BYTES = 6;
const isCounted = ({ kind, purpose }: Leg): boolean => kind === LegKind.Request && purpose !== Purpose.Fetch;

/** Follows every token from node to node. What one gives up another must gain, at the same request and for the same block. */
export class TokenChecker implements Checker<Bank[]> {
  private readonly banks: SignatureBanks;
  private readonly duplicates: DuplicateTags;
  private readonly rounds: Rounds<Bank[]>;
  /** Memory's number among the nodes. */
  private readonly memory: number;
  /** Each node's count of requests since the last check. */
  private readonly times: Int32Array;
  private readonly field: number;
  private readonly note: number;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly interval: number,
  ) {
    const { caches, config } = ports;
    this.memory = config.cores;
    this.banks = new SignatureBanks(ports);
    this.duplicates = new DuplicateTags(ports);
    this.rounds = new Rounds(ports, this);
    this.times = ports.state.numbers('tcsc times', new Int32Array(config.cores + 1));
    this.field = caches.annotate(
      'tokens',
      1 + Math.ceil(Math.log2(config.cores + 1)),
      "Each line's owner token, and its number of plain ones.",
    );
    this.note = ports.network.annotate();
    this.counts = ports.statistics.declare(STATISTICS);
    caches.guard(Guard.FirstStore, true);
    ports.hookMemory({
      access: (core, cache, slot) => this.checkField(core, cache, slot, cache.stateAt(slot)),
      filled: (core, cache, slot, previous) => this.change(core, cache, slot, previous, cache.stateAt(slot)),
      leaving: (core, cache, slot, next, cause) => {
        if (!cause) this.put(core, cache, slot, next);
        this.change(core, cache, slot, cache.stateAt(slot), next);
      },
      sent: (leg) => this.respond(leg, -1),
      received: (leg) => (isCounted(leg) ? this.request(leg) : this.respond(leg, 1)),
    });
  }

  isIdle(): boolean {
    return this.times.every((time) => time === 0);
  }

  close(time: number): Gathered<Bank[]> {
    const summary = (Object.keys(BANKS) as Bank[]).filter((bank) =>
      this.banks.sums(bank).some((sum) => sum !== 0),
    );
    this.banks.clear();
    this.times.fill(0);
    return {
      summary,
      arrival: Math.max(...this.ports.harts.all.map((node) => this.rounds.report(node, REPORT_BYTES, time))),
    };
  }

  judge([unbalanced]: Bank[]): void {
    this.counts.checks[0]++;
    if (unbalanced) this.ports.alarm(`the tokens of the ${unbalanced} banks do not sum to zero`);
  }

  restart(): void {
    const { harts, caches, homes } = this.ports;
    this.banks.clear();
    this.duplicates.clear();
    this.times.fill(0);
    for (const core of harts.all) {
      const [cache] = caches.of(core);
      cache.notes[this.field].clear();
      for (const slot of cache.validSlots()) {
        cache.notes[this.field].set(slot, this.fieldFor(cache.stateAt(slot)));
        this.duplicates.set(core, homes.memory.entryOf(cache.addressAt(slot)), cache.stateAt(slot));
      }
    }
  }

  private tokensOf(state: LineState): Tokens {
    return [
      Number(isOwner(state)),
      state === LineState.Modified ? this.memory : Number(state === LineState.Shared),
    ];
  }

  private fieldFor(state: LineState): number {
    const [owner, plain] = this.tokensOf(state);
    return owner | (plain << 1);
  }

  private checkField(core: number, cache: Cache, slot: number, state: LineState): number {
    if (cache.notes[this.field].get(slot) !== this.fieldFor(state))
      this.ports.alarm(
        `the tokens of core ${core} for block ${hex(cache.addressAt(slot))} do not match its state`,
      );
    return 0;
  }

  private move(node: number, block: number, before: LineState, after: LineState, sign: number): void {
    this.banks.enter('request', node, this.times[node], block, this.tokensOf(after), sign);
    this.banks.enter('request', node, this.times[node], block, this.tokensOf(before), -sign);
  }

  private change(core: number, cache: Cache, slot: number, before: LineState, after: LineState): void {
    this.checkField(core, cache, slot, before);
    cache.notes[this.field].set(slot, this.fieldFor(after));
    this.move(core, this.ports.homes.memory.entryOf(cache.addressAt(slot)), before, after, 1);
  }

  /** Memory holds whatever tokens its duplicate tags do not give to a cache. */
  private expect(core: number, block: number, state: LineState): void {
    const before = this.duplicates.stateOf(core, block);
    if (before === state) return;
    this.duplicates.set(core, block, state);
    this.move(this.memory, block, before, state, -1);
  }

  private request({ port, to, block: address, requester, purpose }: Leg): void {
    const { ports, duplicates } = this;
    if (port !== Port.Home) return void this.times[to]++;
    if (++this.times[this.memory] >= this.interval) this.rounds.request(ports.soon());
    const block = ports.homes.memory.entryOf(address);
    for (const core of ports.harts.all) {
      if (core === requester)
        this.expect(core, block, purpose === Purpose.Read ? LineState.Shared : LineState.Modified);
      else if (purpose !== Purpose.Read) this.expect(core, block, LineState.Invalid);
      else if (isOwner(duplicates.stateOf(core, block))) this.expect(core, block, LineState.Owned);
    }
  }

  /** Giving a line up is a request too. For a clean line it is one more message on the bus (PUTS). */
  private put(core: number, cache: Cache, slot: number, next: LineState): void {
    const { ports } = this;
    const isClean = !isOwner(cache.stateAt(slot));
    if (isClean) this.counts.puts[core]++;
    if (isClean && ports.network.broadcast(core, 0, ports.now()) === Infinity) return;
    for (let node = 0; node < this.times.length; node++) this.times[node]++;
    this.expect(core, ports.homes.memory.entryOf(cache.addressAt(slot)), next);
  }

  /** The sender of data subtracts the tokens that go with it, and the receiver adds them, each with the address that it sees. */
  private respond(leg: Leg, sign: number): void {
    if (!leg.hasData || leg.purpose === Purpose.Fetch) return;
    const { caches, homes } = this.ports;
    const isWriteback = leg.kind === LegKind.Writeback;
    const holder = caches.holderOf(leg.from, leg.block);
    const sender = holder && isOwner(holder.stateAt(holder.find(leg.block))) ? leg.from : this.memory;
    if (sign < 0) leg.notes[this.note] = this.times[sender];
    const node = sign < 0 ? sender : isWriteback ? this.memory : leg.to;
    this.banks.enter(
      'response',
      node,
      leg.notes[this.note],
      homes.memory.entryOf(leg.block),
      this.tokensOf(isWriteback ? LineState.Owned : leg.grant),
      sign,
    );
  }
}
