import { mix } from '../state/random.ts';
import type { Snapshot, StateRegistry } from '../state/registry.ts';

export interface RecoveryCost {
  cycles: number;
  lostWork: number;
}

export interface TimelineEvent {
  cycle: number;
  /** `activity` is a scheme's ordinary work, such as taking a checkpoint. */
  kind: 'fault' | 'alarm' | 'recovery' | 'activity';
  /** The scheme's id, or the site of a fault. */
  source: string;
  core?: number;
  /** The cores that it involves, if several. With neither `core` nor `cores`, it involves the whole machine. */
  cores?: number[];
  /** A word or two that events of one sort share, such as `checkpoint` or `rebuild`. */
  label?: string;
  /** The cycle at which it ends, if it lasts. */
  until?: number;
  /** Of a rollback: the cycle of the state that was restored. */
  backTo?: number;
  /** The same for each of `cores`, where they differ. `backTo` is then the earliest. */
  eachBackTo?: number[];
  text: string;
  /** Of a recovery: the cycles that it took, and the cycles of work that it undid. */
  cost?: RecoveryCost;
}

export type Retry = Required<Pick<TimelineEvent, 'cores' | 'backTo' | 'until' | 'text'>>;

/** Retries also come without faults, so only those that a fault-free run lacks count as recoveries. */
export interface Retries extends RecoveryCost {
  count: number;
  /** Of their cycles. */
  digest: number;
  /** The cycles of the first ones. */
  times: number[];
}

export const retriesIn = (snapshot: Snapshot): Retries => snapshot.get('retries') as Retries;

/** Of each kind. The counts go on when the list is full. */
const MOST_EVENTS = 2000;

/** What happened in a run that a person would want to see. */
export class Timeline {
  private readonly state: { events: TimelineEvent[]; counts: Record<TimelineEvent['kind'], number> };

  readonly retries: Retries;

  constructor(state: StateRegistry) {
    this.retries = state.data<Retries>('retries', { count: 0, digest: 0, cycles: 0, lostWork: 0, times: [] });
    this.state = state.data('timeline', {
      events: [],
      counts: { fault: 0, alarm: 0, recovery: 0, activity: 0 },
    });
  }

  get events(): readonly TimelineEvent[] {
    return this.state.events;
  }

  count(kind: TimelineEvent['kind']): number {
    return this.state.counts[kind];
  }

  add(event: TimelineEvent): void {
    if (this.state.counts[event.kind]++ < MOST_EVENTS) this.state.events.push(event);
  }

  addRetry(event: TimelineEvent & { cost: RecoveryCost }): void {
    const { retries } = this;
    this.add(event);
    if (retries.count++ < MOST_EVENTS) retries.times.push(event.cycle);
    retries.digest = mix(retries.digest + event.cycle);
    retries.cycles += event.cost.cycles;
    retries.lostWork += event.cost.lostWork;
  }

  /** What sets its retries apart from the `usual` ones, if anything does. `first` is absent if it is not on record. */
  retriesBeyond(usual: Retries): (RecoveryCost & { count: number; first?: number }) | undefined {
    const { retries } = this;
    if (retries.digest === usual.digest) return undefined;
    return {
      count: Math.max(1, retries.count - usual.count),
      first: retries.times.find((time, index) => time !== usual.times[index]),
      cycles: Math.max(0, retries.cycles - usual.cycles),
      lostWork: Math.max(0, retries.lostWork - usual.lostWork),
    };
  }

  /** `usual` are the retries of the fault-free run, up to the same point. */
  recoveries(usual: Retries = this.retries): number {
    return this.count('recovery') + (this.retriesBeyond(usual)?.count ?? 0);
  }
}
