/** A combinational circuit. Each net is driven by the gate of the same number, which comes after its inputs. */
import { nearestName, quoted } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';

// prettier-ignore
export const enum Gate {
  Zero, One, Input,
  /** One branch of a net that fans out. */
  Wire,
  Buffer,
  /** A pipeline register. It passes its input on, since we follow one operation through. */
  Latch,
  Not, And, Or, Nand, Nor, Xor, Xnor,
  /** The first input if the third is 0, and else the second. */
  Mux,
}

/** For each kind of gate, its output for inputs a, b and c is bit a + 2b + 4c. */
export const TRUTH = [0x00, 0xff, 0xaa, 0xaa, 0xaa, 0xaa, 0x55, 0x88, 0xee, 0x77, 0x11, 0x66, 0x99, 0xca];

export const arityOf = (kind: Gate): number =>
  kind <= Gate.Input ? 0 : kind <= Gate.Not ? 1 : kind === Gate.Mux ? 3 : 2;

/** The nets that are always 0 and 1. */
export const LOW = 0;
export const HIGH = 1;

/** Nets, least significant first. */
export type Bus = readonly number[];

export interface Block {
  id: string;
  title: string;
  /** What blocks of one sort share, such as `checker`. */
  part: string;
  /** Its place in the diagram, from the left. */
  column: number;
}

export interface Net {
  kind: Gate;
  inputs: Bus;
  name: string;
  /** Its place among the blocks; -1 where no fault can strike, as at a generated circuit's operands. */
  block: number;
  transistors: number;
}

export interface BlockSize extends Block {
  gates: number;
  transistors: number;
  /** The ids of the blocks that feed it. */
  from: string[];
}

export class Netlist {
  /** The nets at which a fault can strike. */
  readonly sites: number[];
  /** For each net, its gate's kind and three inputs. Those that it lacks are `LOW`. */
  readonly packed: Int32Array;
  private readonly numbers: Map<string, number>;

  constructor(
    readonly name: string,
    readonly nets: readonly Net[],
    readonly blocks: readonly Block[],
    readonly inputs: ReadonlyMap<string, Bus>,
    readonly outputs: ReadonlyMap<string, Bus>,
    /** Inner nets that have been given names. */
    private readonly named: ReadonlyMap<string, Bus> = new Map(),
  ) {
    this.sites = nets.flatMap(({ block }, net) => (block < 0 ? [] : net));
    this.packed = new Int32Array(4 * nets.length);
    nets.forEach(({ kind, inputs }, net) => this.packed.set([kind, ...inputs], 4 * net));
    this.numbers = new Map(this.sites.map((net) => [nets[net].name, net]));
    for (const [name, bus] of named)
      bus.forEach((net, bit) => nets[net].block >= 0 && this.numbers.set(bitName(name, bus, bit), net));
  }

  /** Empty if the circuit has none of that name. */
  bus(name: string): Bus {
    return this.outputs.get(name) ?? this.inputs.get(name) ?? this.named.get(name) ?? [];
  }

  /** A site, by its name. */
  netOf(name: string): number {
    const net = this.numbers.get(name) ?? this.numbers.get(name.toLowerCase());
    if (net !== undefined) return net;
    const nearest = nearestName(name, [...this.numbers.keys()]);
    throw new InputError(`the circuit has no net ${quoted(name)}; the nearest is "${nearest}"`);
  }

  /** Whether either net has a path to the other. */
  areInSeries(one: number, other: number): boolean {
    const first = Math.min(one, other);
    const seen = new Set([Math.max(one, other)]);
    for (const net of seen) for (const input of this.nets[net].inputs) if (input >= first) seen.add(input);
    return seen.has(first);
  }

  /** The nets that can reach an output while some inputs are held: not those behind a gate that one of these has shut. */
  liveNets(held: Record<string, number>): Set<number> {
    const levels = new Map(
      Object.entries(held).flatMap(([name, value]) =>
        this.bus(name).map((net, bit) => [net, (value >> bit) & 1]),
      ),
    );
    const live = new Set([...this.outputs.values()].flat());
    for (const net of live) {
      const { kind, inputs } = this.nets[net];
      const select = kind === Gate.Mux ? levels.get(inputs[2]) : undefined;
      const isShut =
        (kind === Gate.And || kind === Gate.Nand) && inputs.some((input) => levels.get(input) === 0);
      for (const input of isShut ? [] : select === undefined ? inputs : [inputs[select]]) live.add(input);
    }
    return live;
  }

  /** Of the blocks that have any nets. */
  sizes(): BlockSize[] {
    const { nets, blocks } = this;
    const sizes = blocks.map((block) => ({ ...block, gates: 0, transistors: 0, from: new Set<string>() }));
    const feeders = (net: number): number[] =>
      nets[net].block >= 0 ? [nets[net].block] : nets[net].inputs.flatMap(feeders);
    const used = new Set<number>();
    for (const { block, transistors, inputs } of nets) {
      if (block < 0) continue;
      used.add(block);
      sizes[block].gates += Math.sign(transistors);
      sizes[block].transistors += transistors;
      for (const from of inputs.flatMap(feeders)) if (from !== block) sizes[block].from.add(blocks[from].id);
    }
    return sizes.flatMap((size, block) => (used.has(block) ? { ...size, from: [...size.from] } : []));
  }
}

export const bitName = (name: string, bus: Bus, bit: number): string => (bus.length > 1 ? name + bit : name);

/** For what never changes, such as a netlist: each is made once, however many machines use it. */
export function memoised<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<string, Value>();
  return (key) => {
    const text = JSON.stringify(key);
    if (!made.has(text)) made.set(text, make(key));
    return made.get(text) as Value;
  };
}
