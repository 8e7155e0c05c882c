/** The recursive multiplier: each level is four multipliers of half the width, and a compressor. */
import type { Builder } from '../builder.ts';
import { type Block, type Bus, Gate } from '../netlist.ts';
import { compress, masked } from '../words.ts';

export const SMALLEST = 4;

/** The halves of X and Y for each of the four partial products: 1 is the high half. */
export const HALVES = [0, 1, 2, 3].map((role) => [role >> 1, role & 1]);

export const half = (bus: Bus, which: number): Bus =>
  bus.slice((which * bus.length) / 2, ((which + 1) * bus.length) / 2);

/** The block for one level of some owner, such as `ru2` with the title `RU2`. */
export function levelBlock(width: number, id = '', title = ''): Block {
  const part = width === SMALLEST ? 'mult4' : `compressor${width}`;
  const what = width === SMALLEST ? '4 × 4 multipliers' : `${width}-bit compressor${width === 8 ? 's' : ''}`;
  const column = Math.log2(width) - (width === 32 ? 0 : 1);
  return { id: id ? `${id}.${part}` : part, title: title ? `${title}: ${what}` : what, part, column };
}

export class Datapath {
  /** A pipelined multiplier latches the output of every level. */
  constructor(
    private readonly g: Builder,
    private readonly isPipelined: boolean,
  ) {}

  multiply(x: Bus, y: Bus, id?: string, title?: string): Bus {
    const { g } = this;
    if (x.length > SMALLEST) {
      const partials = HALVES.map(([ofX, ofY]) => this.multiply(half(x, ofX), half(y, ofY), id, title));
      return this.combine(partials, id, title);
    }
    g.enter(levelBlock(SMALLEST, id, title));
    const rows = y.map((net, bit): [Bus, number] => [masked(g, net, x), bit]);
    return this.latched(compress(g, 2 * SMALLEST, rows));
  }

  combine([low, first, second, high]: Bus[], id?: string, title?: string): Bus {
    const width = low.length;
    this.g.enter(levelBlock(width, id, title));
    const rows: [Bus, number][] = [
      [[...low, ...high], 0],
      [first, width / 2],
      [second, width / 2],
    ];
    return this.latched(compress(this.g, 2 * width, rows));
  }

  private latched(bus: Bus): Bus {
    return this.isPipelined ? bus.map((net) => this.g.gate(Gate.Latch, net)) : bus;
  }
}
