import type { StateRegistry } from '../state/registry.ts';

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

/** Of each kind. The counts go on when the list is full. */
const MOST_EVENTS = 2000;

/** What happened in a run that a person would want to see. */
export class Timeline {
  private readonly state: { events: TimelineEvent[]; counts: Record<TimelineEvent['kind'], number> };

  constructor(state: StateRegistry) {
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
}
