import type { StateRegistry } from '../state/registry.ts';

export interface RecoveryCost {
  cycles: number;
  lostWork: number;
}

export interface TimelineEvent {
  cycle: number;
  kind: 'fault' | 'alarm' | 'recovery';
  /** The scheme's id, or the site of a fault. */
  source: string;
  core?: number;
  text: string;
  /** Of a recovery: the cycles that it took, and the cycles of work that it undid. */
  cost?: RecoveryCost;
}

/** The counts go on when the list is full. */
const MOST_EVENTS = 2000;

/** What happened in a run that a person would want to see. */
export class Timeline {
  private readonly state: { events: TimelineEvent[]; counts: Record<TimelineEvent['kind'], number> };

  constructor(state: StateRegistry) {
    this.state = state.data('timeline', { events: [], counts: { fault: 0, alarm: 0, recovery: 0 } });
  }

  get events(): readonly TimelineEvent[] {
    return this.state.events;
  }

  count(kind: TimelineEvent['kind']): number {
    return this.state.counts[kind];
  }

  add(event: TimelineEvent): void {
    this.state.counts[event.kind]++;
    if (this.state.events.length < MOST_EVENTS || event.kind === 'alarm') this.state.events.push(event);
  }
}
