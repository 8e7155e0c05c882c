import type { NetFault } from './net-faults.ts';
import { type Bus, Gate, HIGH, type Netlist } from './netlist.ts';

/** Each net has this many words, and each bit of those is a lane: one set of operands. */
export const WORDS = 16;
export const LANES = 32 * WORDS;

/**
 * Simulates many operands at once, one in each bit. The fault-free values are worked out once; a fault is then followed
 * only through the gates whose inputs it changes.
 */
export class ParallelSimulator {
  /** The fault-free words of every net, and then its words under the fault. */
  readonly words: Int32Array;
  /** Where each net's current words start. The fault-free ones start at `net * WORDS`. */
  readonly at: Int32Array;
  private readonly faulty: number;
  private readonly readers: number[][];
  /** A bit for each net that is due to be evaluated. */
  private readonly due: Int32Array;
  private readonly changed: number[] = [];
  private readonly pinned: number[] = [];

  constructor(readonly netlist: Netlist) {
    const { nets } = netlist;
    this.faulty = nets.length * WORDS;
    this.words = new Int32Array(2 * this.faulty).fill(-1, HIGH * WORDS, (HIGH + 1) * WORDS);
    this.at = Int32Array.from(nets, (_, net) => net * WORDS);
    this.due = new Int32Array((nets.length + 31) >> 5);
    this.readers = nets.map(() => []);
    nets.forEach(({ inputs }, net) => inputs.forEach((input) => this.readers[input].push(net)));
  }

  /** Applies up to 32 bits to one lane, from bit `from` of the bus on. */
  set(lane: number, bus: Bus, value: number, from = 0): void {
    const { words } = this;
    for (let bit = from; bit < Math.min(bus.length, from + 32); bit++) {
      const at = bus[bit] * WORDS + (lane >> 5);
      words[at] = (words[at] & ~(1 << lane)) | (((value >> (bit - from)) & 1) << lane);
    }
  }

  /** Up to 32 current bits of one lane. */
  get(lane: number, bus: Bus, from = 0): number {
    const { words, at } = this;
    let value = 0;
    for (let bit = Math.min(bus.length, from + 32) - 1; bit >= from; bit--)
      value = (value << 1) | ((words[at[bus[bit]] + (lane >> 5)] >> lane) & 1);
    return value;
  }

  /** Works out the fault-free values from what has been applied. */
  settle(): void {
    this.heal();
    const { packed, nets } = this.netlist;
    for (let net = 0; net < nets.length; net++)
      if (packed[4 * net] > Gate.Input) this.evaluate(net, net * WORDS);
  }

  /** Takes the last fault away. */
  heal(): void {
    for (const net of this.changed) this.at[net] = net * WORDS;
    this.changed.length = this.pinned.length = 0;
  }

  /** Gives an input other words than the fault-free ones, before `strike`. */
  replace(net: number, source: Int32Array, from: number): void {
    for (let word = 0; word < WORDS; word++)
      this.words[this.faulty + net * WORDS + word] = source[from + word];
    this.announce(net);
  }

  strike({ sources, forces }: NetFault): void {
    for (const { net, table } of forces) {
      this.lookUp(table, sources, this.words, this.faulty + net * WORDS);
      this.pinned.push(net);
    }
    for (const { net } of forces) {
      this.at[net] = net * WORDS;
      this.announce(net);
    }
    const { due, pinned } = this;
    const last = Math.max(...pinned);
    for (let group = 0; group < due.length; group++) {
      while (due[group] !== 0) {
        const lowest = due[group] & -due[group];
        const net = 32 * group + 31 - Math.clz32(lowest);
        due[group] ^= lowest;
        if (net <= last && pinned.includes(net)) continue;
        this.evaluate(net, this.faulty + net * WORDS);
        this.announce(net);
      }
    }
  }

  /** A truth table's words, over the current values of `sources`. */
  lookUp(table: number, sources: Bus, target: Int32Array, to = 0): void {
    const { words, at } = this;
    target.fill(0, to, to + WORDS);
    for (let pattern = 0; pattern < 1 << sources.length; pattern++) {
      if (((table >> pattern) & 1) === 0) continue;
      for (let word = 0; word < WORDS; word++) {
        let lanes = -1;
        for (let i = 0; i < sources.length; i++)
          lanes &= words[at[sources[i]] + word] ^ (((pattern >> i) & 1) - 1);
        target[to + word] |= lanes;
      }
    }
  }

  /** The lanes in which any net of a bus differs from its fault-free value. */
  differences(bus: Bus, target: Int32Array): void {
    const { words, at } = this;
    target.fill(0);
    for (const net of bus) {
      if (at[net] < this.faulty) continue;
      for (let word = 0; word < WORDS; word++)
        target[word] |= words[at[net] + word] ^ words[net * WORDS + word];
    }
  }

  /** A net has faulty words. If they differ from the fault-free ones, its readers are due. */
  private announce(net: number): void {
    const { words, due } = this;
    const good = net * WORDS;
    const bad = good + this.faulty;
    let word = 0;
    while (word < WORDS && words[good + word] === words[bad + word]) word++;
    if (word === WORDS) return;
    this.at[net] = bad;
    this.changed.push(net);
    const readers = this.readers[net];
    for (let i = 0; i < readers.length; i++) due[readers[i] >> 5] |= 1 << readers[i];
  }

  // prettier-ignore
  private evaluate(net: number, to: number): void {
    const { words: w, at } = this;
    const { packed } = this.netlist;
    const kind: Gate = packed[4 * net];
    const a = at[packed[4 * net + 1]], b = at[packed[4 * net + 2]], c = at[packed[4 * net + 3]];
    const flip = kind === Gate.Not || kind === Gate.Nand || kind === Gate.Nor || kind === Gate.Xnor ? -1 : 0;
    switch (kind) {
      case Gate.And: case Gate.Nand: for (let i = 0; i < WORDS; i++) w[to + i] = (w[a + i] & w[b + i]) ^ flip; break;
      case Gate.Or: case Gate.Nor: for (let i = 0; i < WORDS; i++) w[to + i] = (w[a + i] | w[b + i]) ^ flip; break;
      case Gate.Mux: for (let i = 0; i < WORDS; i++) w[to + i] = w[a + i] ^ ((w[a + i] ^ w[b + i]) & w[c + i]); break;
      // A gate with one input has LOW for its second.
      default: for (let i = 0; i < WORDS; i++) w[to + i] = w[a + i] ^ w[b + i] ^ flip;
    }
  }
}
