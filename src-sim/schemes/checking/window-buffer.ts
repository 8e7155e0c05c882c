import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';

export interface WindowShape {
  entries: number;
  /** Of each entry. */
  words: number;
}

/** A home's verification window buffer (VWB): it sorts reports by logical time, and lets the oldest go when it overflows. */
export class WindowBuffer {
  private readonly slots: BitArray;
  private readonly keys: Float64Array;
  /** The round in which each slot's report was sent. */
  private readonly rounds: Int32Array;
  /** The slots in use, oldest first, and those that were used and are free again. */
  private readonly state: { order: number[]; free: number[] };
  private readonly words: Int32Array;

  constructor(
    ports: Ports,
    home: number,
    private readonly shape: WindowShape,
    private readonly apply: (words: Int32Array, key: number) => void,
  ) {
    const { state, id } = ports;
    const { entries, words } = shape;
    this.slots = state.array({
      name: `${id}.window`,
      help: "The reports that wait in a home's window buffer.",
      core: home,
      entries,
      width: 32 * words,
    });
    this.keys = state.numbers(`${id} window keys ${home}`, new Float64Array(entries));
    this.rounds = state.numbers(`${id} window rounds ${home}`, new Int32Array(entries));
    this.state = state.data(`${id} window ${home}`, { order: [], free: [] });
    this.words = new Int32Array(words);
  }

  /** Among equal keys, the first to come goes first. */
  insert(key: number, round: number, words: Int32Array): void {
    const { keys } = this;
    const { order, free } = this.state;
    if (order.length === this.shape.entries) {
      if (key < keys[order[0]]) return this.apply(words, key);
      this.expel();
    }
    const slot = free.pop() ?? order.length;
    keys[slot] = key;
    this.rounds[slot] = round;
    this.slots.writeWords(slot, 0, words);
    let place = order.push(slot) - 1;
    for (; place > 0 && keys[order[place - 1]] > key; place--) order[place] = order[place - 1];
    order[place] = slot;
  }

  /** Applies everything as far as the last report of a round. */
  drain(round: number): void {
    for (let left = this.state.order.findLastIndex((slot) => this.rounds[slot] <= round); left >= 0; left--)
      this.expel();
  }

  clear(): void {
    Object.assign(this.state, { order: [], free: [] });
  }

  private expel(): void {
    const slot = this.state.order.shift() ?? 0;
    this.state.free.push(slot);
    this.slots.readWords(slot, 0, this.words);
    this.apply(this.words, this.keys[slot]);
  }
}
