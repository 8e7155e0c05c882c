import type { StateRegistry } from '../../state/registry.ts';

const WORDS = 512;

/** The timing of recent stores, by word, for the loads that depend on them. A load waits only for a true producer. */
export class StoreQueue {
  private readonly words: Int32Array;
  private readonly dataAt: Float64Array;
  private readonly leavesAt: Float64Array;

  constructor(state: StateRegistry, core: number) {
    this.words = state.numbers(`stored words ${core}`, new Int32Array(WORDS));
    this.dataAt = state.numbers(`store data times ${core}`, new Float64Array(WORDS));
    this.leavesAt = state.numbers(`store leaving times ${core}`, new Float64Array(WORDS));
  }

  add(address: number, dataAt: number, leavesAt: number): void {
    const at = (address >> 2) & (WORDS - 1);
    this.words[at] = address >> 2;
    this.dataAt[at] = dataAt;
    this.leavesAt[at] = leavesAt;
  }

  /** When the value is known for a load that starts at `time`, or -1 if no store has to forward it. */
  forwardedAt(address: number, time: number): number {
    const at = (address >> 2) & (WORDS - 1);
    return this.words[at] === address >> 2 && this.leavesAt[at] > time ? Math.max(time, this.dataAt[at]) : -1;
  }
}
