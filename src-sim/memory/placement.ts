import { blockSizeOf } from '../machine/parameters.ts';
import type { Context } from './context.ts';

export const PAGE = 4096;
const PAGE_BITS = 12;

/** Which node is the home of each address. */
export class Placement {
  /** Addresses that differ only below this bit have one home. */
  readonly unitBits: number;
  /** The same for one bank of memory. */
  readonly lineBits: number;
  /** Memory lies on this many of the first nodes. */
  nodes: number;
  private readonly touched: { homes: Record<number, number | undefined> } | undefined;

  constructor({ config, state }: Context) {
    const { placement } = config.memory;
    const line = config.llc.size > 0 ? config.llc.line : blockSizeOf(config);
    this.nodes = config.cores;
    this.lineBits = Math.log2(line);
    this.unitBits = placement === 'interleaved' ? this.lineBits : PAGE_BITS;
    this.touched = placement === 'first-touch' ? state.data('page homes', { homes: {} }) : undefined;
  }

  /** A page that nobody has asked for lies where interleaving would put it. */
  homeOf(address: number): number {
    const unit = address >>> this.unitBits;
    return this.touched?.homes[unit] ?? unit % this.nodes;
  }

  touch(address: number, node: number): void {
    if (this.touched) this.touched.homes[address >>> PAGE_BITS] ??= node % this.nodes;
  }
}
