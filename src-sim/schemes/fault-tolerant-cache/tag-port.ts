import type { Wires } from '../../core/wires.ts';
import type { Ports } from '../../machine/ports.ts';
import type { Cache } from '../../memory/cache.ts';
import { LineState } from '../../memory/protocol.ts';
import type { DenseArray } from '../../state/bit-array.ts';

/** One port of a cache's tags: an address register, a row decoder, and a comparator and an active-low match line for each way. */
export class TagPort {
  private readonly address: Wires;
  private readonly lines: Wires;
  private readonly stored: Uint8Array | Int32Array;

  constructor(
    ports: Ports,
    core: number,
    private readonly cache: Cache,
    tags: DenseArray,
    private readonly purged: Uint8Array,
    whose: 'processor' | 'snoop',
  ) {
    this.address = ports.units.wires(core, {
      name: `tags.${whose}.address`,
      help: `The ${whose} port's address register in the next lookup: the set in its low bits, and then the tag.`,
      lines: 32 - cache.lineBits,
    });
    this.lines = ports.units.wires(core, {
      name: `tags.${whose}.match`,
      help: `The ${whose} port's match line for each way, in the next lookup; 0 is a hit.`,
      lines: cache.ways,
    });
    this.stored = tags.stride === 1 ? tags.bytes : new Int32Array(tags.bytes.buffer);
  }

  get isPlain(): boolean {
    return this.address.tap === undefined && this.lines.tap === undefined;
  }

  /** A bit for each way whose line is low. */
  compare(address: number): number {
    const { cache, stored, purged } = this;
    const line = this.address.carry(address >>> cache.lineBits);
    const tag = line >>> (cache.tagShift - cache.lineBits);
    const first = (line & cache.setMask) * cache.ways;
    let low = 0;
    for (let way = 0, slot = first; way < cache.ways; way++, slot++) {
      if (cache.stateAt(slot) === LineState.Invalid) continue;
      // A purge bit pins the state at 00.
      if (purged[slot]) cache.setState(slot, LineState.Invalid);
      else if (stored[slot] === tag) low |= 1 << way;
    }
    return ~this.lines.carry(~low);
  }

  /** The lowest way answers. The data array has a row decoder of its own. */
  slotOf(address: number, low: number): number {
    const { lineBits, setMask, ways } = this.cache;
    return low === 0 ? -1 : ((address >>> lineBits) & setMask) * ways + 31 - Math.clz32(low & -low);
  }
}
