import type { Counters } from '../../declarations/statistics.ts';
import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';
import { hex } from '../../text.ts';
import { VersionedL0 } from './l0.ts';
import { MainCore } from './main-core.ts';
import { OutcomeQueue } from './outcome-queue.ts';
import { PrefetchBuffer } from './prefetch-buffer.ts';
import type { Settings } from './settings.ts';
import type { Skeleton } from './skeleton/skeleton.ts';
import { STATISTICS } from './statistics.ts';
import { Supply } from './supply.ts';
import { Threads } from './threads.ts';

/** Each but the first is also its statistic. */
type Cause = 'start' | 'wrong' | 'restarts' | 'forced';

const REASONS = {
  wrong: 'a branch went against the lead',
  restarts: 'the lead could not follow',
  forced: 'there had been no recovery for a while',
};
/** Recoveries in a row that may bring no outcome. */
const MOST_FRUITLESS = 2;
/** A lead that delivers a little after each recovery may still fall silent for this many cycles only so often. */
const LONG_SILENCE = 50_000;
const MOST_SILENCES = 2;

interface State {
  /** Why a recovery must come before the main core's next instruction. */
  due: Cause | null;
  /** When the last one ends, until the main core has waited for that. */
  restartsAt: number;
  /** When it began, until the first outcome after it; else -1. */
  beganAt: number;
  refreshAt: number;
  tickAt: number;
  fruitless: number;
  silences: number;
  /** Since when the main core has found the queue empty; else infinite. */
  waitsSince: number;
  isDisabled: boolean;
  isTimerSet: boolean;
  /** The main core has made a `fence.i` since the last one. */
  hasNewCode: boolean;
  /** The marker of the skipped loop that the main core is in, or -1. */
  loop: number;
}

/** A main core and its lead, the queues between them, and recovery. */
export class Pair {
  readonly state: State;
  readonly counts: Counters<typeof STATISTICS>;
  readonly outcomes: OutcomeQueue;
  readonly supply: Supply;
  readonly prefetches: PrefetchBuffer;
  readonly l0: VersionedL0;
  readonly main: MainCore;
  readonly threads: Threads;
  private readonly setTimer: Post<void>;
  private built: Skeleton | undefined = undefined;

  constructor(
    private readonly ports: Ports,
    readonly hart: number,
    readonly settings: Settings,
    private readonly build: () => Skeleton,
  ) {
    const state = (this.state = ports.state.data<State>(`look-ahead ${hart}`, {
      due: 'start',
      restartsAt: 0,
      beganAt: -1,
      refreshAt: 0,
      tickAt: settings.stale === 'timer' ? 0 : Infinity,
      fruitless: 0,
      silences: 0,
      waitsSince: Infinity,
      isDisabled: false,
      isTimerSet: false,
      hasNewCode: false,
      loop: -1,
    }));
    const leadCore = hart + ports.harts.count;
    this.counts = ports.statistics.declare(STATISTICS);
    this.outcomes = new OutcomeQueue(ports, leadCore, settings);
    this.supply = new Supply(ports, hart, this.outcomes);
    this.prefetches = new PrefetchBuffer(ports, leadCore, settings.pab, this.outcomes, this.supply);
    this.l0 = new VersionedL0(ports, leadCore, settings);
    this.main = new MainCore(ports, this);
    this.threads = new Threads(ports, this);
    this.setTimer = ports.timer(`starvation ${hart}`, () => {
      state.isTimerSet = false;
      this.main.pipeline.resume(ports.now());
    });
  }

  get skeleton(): Skeleton {
    return (this.built ??= this.build());
  }

  /** At a conditional branch of the main core's. */
  causeToRecover(now: number): Cause | undefined {
    if (this.outcomes.length === 0 && this.threads.lead.pipeline.status === 'unused') return 'restarts';
    return now >= this.state.refreshAt ? 'forced' : undefined;
  }

  /** The main core waits for an outcome, or for the recovery that is forced if none comes. */
  awaitLead(): number {
    const { state } = this;
    if (!state.isTimerSet) this.setTimer(state.refreshAt);
    state.isTimerSet = true;
    state.waitsSince = Math.min(state.waitsSince, this.main.window.now);
    return this.main.pipeline.wait();
  }

  takeOutcome(now: number): number {
    const { state, counts, hart } = this;
    const outcome = this.outcomes.pop();
    if (state.beganAt >= 0) counts.recoveryCycles[hart] += now - state.beganAt;
    state.beganAt = -1;
    state.fruitless = 0;
    state.waitsSince = Infinity;
    counts.outcomes[hart]++;
    if (now >= state.tickAt) {
      state.tickAt = now + this.settings.staleTick;
      this.l0.tick();
    }
    this.prefetches.keepPace(now);
    this.threads.wake(now);
    return outcome;
  }

  /** The main core drains and gives the lead its registers, and both go on at `pc`. */
  recover(cause: Cause, pc: number): void {
    const { ports, state, settings, threads, main, hart } = this;
    const { lead } = threads;
    const isStarved = state.due === null && this.outcomes.length === 0;
    state.due = null;
    state.loop = -1;
    if (state.isDisabled) return;
    const { now, completedAt } = main.window;
    const drainedAt = Math.max(now, completedAt);
    const backTo = Math.min(now, state.waitsSince);
    state.waitsSince = Infinity;
    if (isStarved) state.fruitless++;
    if (now - backTo >= LONG_SILENCE) state.silences++;
    if (state.fruitless > MOST_FRUITLESS || state.silences > MOST_SILENCES) return this.disable(now, backTo);
    if (settings.partialRecovery === 'off' || cause !== 'wrong') threads.kill(now);
    if (threads.child) this.counts.survivals[hart]++;
    this.outcomes.empty();
    this.prefetches.empty();
    this.l0.reset();
    if (state.hasNewCode)
      for (const { id } of threads.contexts) ports.speculation.firstLevelOf(id).forgetInstructions();
    state.hasNewCode = false;
    const until = (state.restartsAt = drainedAt + settings.copyLatency);
    lead.window.discard(drainedAt);
    lead.startFrom(main.pipeline, pc, until);
    state.refreshAt = lead.window.now + settings.refresh;
    if (cause === 'start') return;
    if (state.beganAt < 0) state.beganAt = now;
    this.counts[cause][hart]++;
    ports.retried({
      cores: [hart, lead.id],
      backTo,
      until,
      text: `${REASONS[cause]}; it starts again at ${hex(pc)}`,
    });
  }

  private disable(now: number, backTo: number): void {
    const { ports, threads, hart } = this;
    this.state.isDisabled = true;
    threads.kill(now);
    threads.lead.window.stop(now);
    this.counts.disabled[hart]++;
    ports.retried({
      cores: [hart, threads.lead.id],
      backTo,
      until: now,
      text: 'the lead delivers nothing, so the main core goes on alone',
    });
  }
}
