import type { NetFault } from './net-faults.ts';
import { type Bus, Gate, type Netlist, TRUTH } from './netlist.ts';

/** Takes one set of operands through every gate, with any number of faults. */
export class Evaluator {
  /** The last operands met a case in which a faulty cell's output is unknown. It was taken to be right. */
  wasUnknown = false;
  /** Each net's value, and after those what is applied to the inputs. */
  private readonly values: Uint8Array;
  /** As `Netlist.packed`, with truth tables for kinds. */
  private readonly gates: Int32Array;
  private readonly size: number;

  constructor(readonly netlist: Netlist) {
    const size = (this.size = netlist.nets.length);
    this.values = new Uint8Array(2 * size);
    this.gates = netlist.packed.slice();
    netlist.nets.forEach(({ kind }, net) => {
      this.gates[4 * net] = TRUTH[kind];
      if (kind === Gate.Input) this.gates[4 * net + 1] = size + net;
    });
  }

  /** Applies up to 32 bits, from bit `from` of the bus on. */
  set(bus: Bus, value: number, from = 0): void {
    this.write(bus, value, from, this.size);
  }

  get(bus: Bus, from = 0): number {
    let value = 0;
    for (let bit = Math.min(bus.length, from + 32) - 1; bit >= from; bit--)
      value = (value << 1) | this.values[bus[bit]];
    return value;
  }

  /** `alter` may change the value of the bus `at`, as low and high words, before anything reads it. */
  run(faults: readonly NetFault[] = [], at: Bus = [], alter?: (words: Int32Array) => void): void {
    const { gates, size } = this;
    const isLocal = ({ sources, net }: NetFault): boolean => sources.every((source) => source === net);
    const others = faults.filter((fault) => !isLocal(fault));
    for (const { net, sources, forces } of faults.filter(isLocal))
      gates[4 * net] = sources.length > 0 ? ~gates[4 * net] : -forces[0].table;
    this.wasUnknown = false;
    if (others.length > 0) this.sweep(0, size);
    for (const { sources, forces, unknown } of others) {
      const pattern = this.get(sources);
      this.wasUnknown ||= ((unknown >> pattern) & 1) === 1;
      for (const { net, table } of forces) gates[4 * net] = -((table >> pattern) & 1);
    }
    const pause = Math.max(-1, ...at) + 1;
    this.sweep(0, pause);
    if (alter) {
      const words = Int32Array.of(this.get(at), this.get(at, 32));
      alter(words);
      words.forEach((word, i) => this.write(at, word, 32 * i, 0));
    }
    this.sweep(pause, size);
    for (const { forces } of faults)
      for (const { net } of forces) gates[4 * net] = TRUTH[this.netlist.nets[net].kind];
  }

  private write(bus: Bus, value: number, from: number, offset: number): void {
    for (let bit = from; bit < Math.min(bus.length, from + 32); bit++)
      this.values[offset + bus[bit]] = (value >> (bit - from)) & 1;
  }

  private sweep(from: number, to: number): void {
    const { values, gates } = this;
    for (let net = from, at = 4 * from; net < to; net++, at += 4) {
      const pattern = values[gates[at + 1]] | (values[gates[at + 2]] << 1) | (values[gates[at + 3]] << 2);
      values[net] = (gates[at] >> pattern) & 1;
    }
  }
}
