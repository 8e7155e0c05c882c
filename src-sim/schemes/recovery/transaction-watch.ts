import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { type Leg, LegKind, Port } from '../../memory/legs.ts';
import { grouped } from '../../text.ts';

const isGivenBack = ({ kind }: Leg): boolean => kind === LegKind.Writeback || kind === LegKind.EvictionNotice;

/**
 * Detects lost and misrouted messages. A cache times each of its requests until it is answered, and each block that it
 * gives back until the home has it; a node that gets a message addressed to another raises the alarm at once.
 */
export class TransactionWatch {
  private readonly askedAt: Float64Array;
  /** For each cache, how many blocks are on their way home, and since when. */
  private readonly owed: Int32Array;
  private readonly owedSince: Float64Array;
  private readonly post: Post<void>;

  constructor(
    private readonly ports: Ports,
    private readonly timeout: number,
  ) {
    const { state, id, config } = ports;
    this.askedAt = state.numbers(`${id} requests`, new Float64Array(config.cores));
    this.owed = state.numbers(`${id} writebacks`, new Int32Array(config.cores));
    this.owedSince = state.numbers(`${id} writeback times`, new Float64Array(config.cores));
    this.post = ports.timer('request timeout', () => this.look());
    this.post(timeout);
    ports.recovery.timesOutWithin(2 * timeout);
    ports.network.onReset(() => this.owed.fill(0));
    ports.hookMemory({ sent: (leg) => this.sent(leg), received: (leg) => this.received(leg) });
  }

  /** Whether every transaction that has been ordered has also been carried out. */
  get isQuiet(): boolean {
    return this.ports.harts.all.every((core) => this.openSince(core) === Infinity);
  }

  private sent(leg: Leg): void {
    if (leg.kind === LegKind.Request) this.askedAt[leg.from] = leg.time;
    else if (isGivenBack(leg) && this.owed[leg.from]++ === 0) this.owedSince[leg.from] = leg.time;
  }

  private received(leg: Leg): boolean {
    if (leg.to !== leg.addressee)
      this.ports.alarm(`node ${leg.to} received a message for node ${leg.addressee}`);
    else if (leg.port === Port.Home && isGivenBack(leg) && this.owed[leg.from] > 0) this.owed[leg.from]--;
    return leg.to !== leg.addressee;
  }

  private openSince(core: number): number {
    const asked = this.ports.caches.isWaiting(core) ? this.askedAt[core] : Infinity;
    return this.owed[core] > 0 ? Math.min(asked, this.owedSince[core]) : asked;
  }

  private look(): void {
    const { ports, timeout } = this;
    const now = ports.now();
    const since = ports.harts.all.map((core) => this.openSince(core));
    const oldest = Math.min(...since);
    const hasExpired = oldest + timeout <= now;
    if (hasExpired)
      ports.alarm(
        `a transaction of core ${since.indexOf(oldest)} got no answer in ${grouped(timeout)} cycles`,
      );
    this.post((hasExpired ? now : Math.min(now, oldest)) + timeout);
  }
}
