import { bitName, type Block, type Bus, Gate, HIGH, LOW, type Net, Netlist } from './netlist.ts';
import { transistorsOf } from './transistors/cells.ts';

export const constantNets = (): Net[] =>
  [Gate.Zero, Gate.One].map((kind) => ({ kind, inputs: [], name: `${kind}`, block: -1, transistors: 0 }));

/** Makes a netlist gate by gate. A gate with a constant input is simplified, and one that no output needs is dropped. */
export class Builder {
  private readonly nets = constantNets();
  private readonly blocks: Block[] = [];
  private readonly inputs = new Map<string, Bus>();
  private readonly named = new Map<string, Bus>();
  private block = -1;

  /** The gates that follow belong to this block. */
  enter(block: Block): void {
    const place = this.blocks.findIndex(({ id }) => id === block.id);
    this.block = place >= 0 ? place : this.blocks.push(block) - 1;
  }

  input(name: string, width: number): Bus {
    const bus = Array.from({ length: width }, () => this.gate(Gate.Input));
    this.inputs.set(name, bus);
    return bus;
  }

  /** Bit 3 of the bus `ru0.x` is then the net `ru0.x3`. */
  name(name: string, bus: Bus): Bus {
    this.named.set(name, bus);
    return bus;
  }

  gate(kind: Gate, ...inputs: number[]): number {
    const block = kind === Gate.Input ? -1 : this.block;
    return this.nets.push({ kind, inputs, name: '', block, transistors: transistorsOf(kind) }) - 1;
  }

  not(a: number): number {
    return a <= HIGH ? HIGH - a : this.gate(Gate.Not, a);
  }

  and(a: number, b: number): number {
    return a === LOW || b === LOW ? LOW : a === HIGH ? b : b === HIGH ? a : this.gate(Gate.And, a, b);
  }

  or(a: number, b: number): number {
    return a === HIGH || b === HIGH ? HIGH : a === LOW ? b : b === LOW ? a : this.gate(Gate.Or, a, b);
  }

  nand(a: number, b: number): number {
    return Math.min(a, b) <= HIGH ? this.not(this.and(a, b)) : this.gate(Gate.Nand, a, b);
  }

  xor(a: number, b: number): number {
    const [low, high] = [Math.min(a, b), Math.max(a, b)];
    return low === LOW ? high : low === HIGH ? this.not(high) : this.gate(Gate.Xor, a, b);
  }

  mux(select: number, ifLow: number, ifHigh: number): number {
    if (select <= HIGH || ifLow === ifHigh) return select === HIGH ? ifHigh : ifLow;
    if (ifLow === LOW) return this.and(select, ifHigh);
    if (ifHigh === HIGH) return this.or(select, ifLow);
    return this.gate(Gate.Mux, ifLow, ifHigh, select);
  }

  finish(name: string, outputs: Record<string, Bus>): Netlist {
    const { nets, blocks } = this;
    const needed = new Set([LOW, HIGH, ...[...this.inputs.values(), ...Object.values(outputs)].flat()]);
    for (const net of needed) for (const input of nets[net].inputs) needed.add(input);
    const numbers = new Map([...needed].sort((a, b) => a - b).map((old, net) => [old, net]));
    const renumbered = (bus: Bus): Bus => bus.map((old) => numbers.get(old) ?? LOW);
    const counts = blocks.map(() => 0);
    const kept = [...numbers.keys()].map((old): Net => {
      const { block, inputs } = nets[old];
      const name = block < 0 ? nets[old].name : `${blocks[block].id}.${counts[block]++}`;
      return { ...nets[old], inputs: renumbered(inputs), name };
    });
    const [inputs, results, named] = [this.inputs, Object.entries(outputs), this.named].map(
      (buses) => new Map([...buses].map(([label, bus]) => [label, renumbered(bus)])),
    );
    const labelled = new Map([...named, ...results]);
    for (const [label, bus] of [...labelled, ...inputs])
      bus.forEach((net, bit) => net > HIGH && (kept[net].name = bitName(label, bus, bit)));
    return new Netlist(name, kept, blocks, inputs, results, labelled);
  }
}
