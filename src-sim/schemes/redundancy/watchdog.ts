import type { Post } from '../../machine/events.ts';
import type { Ports } from '../../machine/ports.ts';

export interface Watched {
  /** Whether it waits for something that is bound to come soon. */
  readonly isExpecting: boolean;
  /** Changes whenever it gets somewhere. */
  readonly progress: number;
  timedOut(): void;
}

const LOOKS = 4;
/** Timeouts that a retry ladder can take to give up. */
const RUNGS = 4;

/** Notices a team that has stood still for `timeout` cycles. It ticks only while some team waits. */
export class Watchdog {
  readonly watched: Watched[] = [];
  private readonly state: { isSet: boolean; progress: number[]; looks: number[] };
  private readonly period: number;
  private readonly post: Post<void>;

  constructor(
    private readonly ports: Ports,
    timeout: number,
  ) {
    this.period = Math.ceil(timeout / LOOKS);
    this.state = ports.state.data(`${ports.id} watchdog`, { isSet: false, progress: [], looks: [] });
    this.post = ports.timer('watchdog', () => this.look());
    ports.recovery.timesOutWithin(RUNGS * (timeout + this.period));
  }

  wind(): void {
    if (this.state.isSet) return;
    this.state.isSet = true;
    this.post(this.ports.now() + this.period);
  }

  private look(): void {
    const { state, watched } = this;
    state.isSet = false;
    watched.forEach((team, index) => {
      const isStill = team.isExpecting && team.progress === state.progress[index];
      state.progress[index] = team.progress;
      state.looks[index] = isStill ? (state.looks[index] + 1) % LOOKS : 0;
      if (isStill && state.looks[index] === 0) team.timedOut();
    });
    if (watched.some(({ isExpecting }) => isExpecting)) this.wind();
  }
}
