import type { StateRegistry } from '../state/registry.ts';

/** Failures in a row, and the cycles since the last, that show a loop of `lr.w` and `sc.w` to be getting nowhere. */
const STARVED_AFTER = 3;
const RECENTLY = 10_000;

/** Counts a core's `sc.w`s that fail because the line left its cache. It only explains hangs, and changes no run. */
export class ReservationRecord {
  private readonly state: { isLost: boolean; failures: number; failedAt: number };

  constructor(state: StateRegistry, core: number) {
    this.state = state.asRecord(() =>
      state.data(`lost reservations ${core}`, { isLost: false, failures: 0, failedAt: 0 }),
    );
  }

  reserved(): void {
    this.state.isLost = false;
  }

  lost(): void {
    this.state.isLost = true;
  }

  failed(now: number): void {
    const { state } = this;
    state.failures = state.isLost ? state.failures + 1 : 0;
    state.failedAt = now;
    state.isLost = false;
  }

  succeeded(): void {
    this.state.failures = 0;
  }

  isStarved(now: number): boolean {
    return this.state.failures >= STARVED_AFTER && now - this.state.failedAt < RECENTLY;
  }
}
