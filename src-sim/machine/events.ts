import type { StateRegistry } from '../state/registry.ts';

interface PendingEvent {
  time: number;
  kind: string;
  /** Plain data, so that a snapshot holds it. */
  payload: unknown;
}

export interface EventOptions {
  /** It can set a waiting core going, so the machine is not deadlocked while it is pending. */
  wakes?: boolean;
  /** It comes after every other event of its cycle, whenever those were posted. */
  isLast?: boolean;
}

export interface Post<Payload> {
  (time: number, payload: Payload): void;
  /** Withdraws the pending events that match, or all of this kind. */
  cancel(matches?: (payload: Payload) => boolean): void;
}

/** What happens at a set cycle. Events come before cores with the same clock, and otherwise in the order posted. */
export class Events {
  private readonly kinds = new Map<string, EventOptions & { handle(payload: unknown): void }>();
  /** The next event is the last one. */
  private readonly state: { pending: PendingEvent[] };

  constructor(state: StateRegistry) {
    this.state = state.data('events', { pending: [] });
  }

  define<Payload>(
    kind: string,
    handle: (payload: Payload) => void,
    options: EventOptions = {},
  ): Post<Payload> {
    if (this.kinds.has(kind)) throw new Error(`Event "${kind}" is defined twice`);
    this.kinds.set(kind, { ...options, handle });
    const post = (time: number, payload: Payload): void => {
      this.state.pending.splice(this.placeFor(time, options), 0, { time, kind, payload });
    };
    const cancel: Post<Payload>['cancel'] = (matches = () => true) => {
      const { state } = this;
      state.pending = state.pending.filter(
        (event) => event.kind !== kind || !matches(event.payload as Payload),
      );
    };
    return Object.assign(post, { cancel });
  }

  get nextTime(): number {
    const { pending } = this.state;
    return pending.length > 0 ? pending[pending.length - 1].time : Infinity;
  }

  get mayWake(): boolean {
    return this.state.pending.some(({ kind }) => this.kinds.get(kind)?.wakes);
  }

  fireNext(): void {
    const event = this.state.pending.pop();
    if (event) this.kinds.get(event.kind)?.handle(event.payload);
  }

  private placeFor(time: number, { isLast }: EventOptions): number {
    const { pending } = this.state;
    let [low, high] = [0, pending.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = pending[middle];
      if (other.time > time || (other.time === time && !isLast && this.kinds.get(other.kind)?.isLast))
        low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
