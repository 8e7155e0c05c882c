import type { Ports } from '../../machine/ports.ts';
import type { BitArray } from '../../state/bit-array.ts';
import { hex } from '../../text.ts';
import type { Inform } from './inform-log.ts';
import { bitsOf, type Settings, STATISTICS } from './settings.ts';

/** A home's verification memory cache (VMC): the last value of each byte that it knows, and nothing behind it (section 4.2). */
export class ShadowMemory {
  /** The block's number plus one. */
  private readonly tags: BitArray;
  /** A valid bit for each byte, and then the values. */
  private readonly lines: BitArray;
  /** For each way, its place in its set's order of use; 0 is the oldest. */
  private readonly ranks: Uint8Array;
  private readonly sets: number;
  private readonly ways: number;
  private readonly bits: number;
  private readonly blockSize: number;
  /** Blocks between those of one home. */
  private readonly stride: number;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly home: number,
  ) {
    const { state, config } = ports;
    const block = (this.blockSize = ports.homes.memory.blockSize);
    this.bits = bitsOf(settings);
    const blocks = Math.max(1, Math.floor((8 * settings.shadow) / (block * this.bits)));
    this.ways = Math.min(settings.shadowWays, blocks);
    this.sets = Math.floor(blocks / this.ways);
    this.stride = config.memory.placement === 'interleaved' ? config.cores : 1;
    const entries = this.sets * this.ways;
    const declare = (name: string, width: number, help: string): BitArray =>
      state.sparse({
        name: `clouseau.${name}`,
        help,
        core: home,
        entries,
        installed: entries,
        width,
        pageEntries: 64,
      });
    this.tags = declare(
      'shadow-tag',
      33 - Math.log2(block),
      'The number of the block in each line of the shadow memory, plus one.',
    );
    this.lines = declare(
      'shadow',
      block * (1 + this.bits),
      'Each line of the shadow memory: a valid bit for each byte, and then the values.',
    );
    this.ranks = state.numbers(`clouseau shadow order ${home}`, new Uint8Array(entries));
    this.counts = ports.statistics.declare(STATISTICS);
  }

  apply({ time, isStore, address, data }: Inform, length: number, from: number): void {
    const { lines, bits, blockSize } = this;
    const fills = isStore || this.settings.fillOnLoadMiss === 'on';
    const line = this.lineOf(address, fills);
    const offset = address & (blockSize - 1);
    let isKnown = line >= 0;
    if (line >= 0) {
      lines.reading(line);
      const bytes = lines.writable(line);
      const start = lines.offsetOf(line);
      const mask = (1 << bits) - 1;
      for (let i = offset; i < Math.min(offset + length, blockSize); i++) {
        const at = start + ((blockSize + i * bits) >> 3);
        const shift = (i * bits) & 7;
        const isValid = (bytes[start + (i >> 3)] >> (i & 7)) & 1;
        const change = ((bytes[at] >> shift) & mask) ^ data[i - offset];
        isKnown &&= isValid === 1;
        if (!isStore && isValid && change !== 0) {
          const [found, expected] = [data[i - offset], data[i - offset] ^ change];
          return this.ports.alarm(
            `core ${from} loaded ${found} from byte ${hex(address + i - offset)} at logical time ${time}, where the shadow has ${expected}`,
          );
        }
        if (!fills) continue;
        bytes[at] ^= change << shift;
        bytes[start + (i >> 3)] |= 1 << (i & 7);
      }
      lines.written(line);
    }
    if (!isStore) (isKnown ? this.counts.verified : this.counts.unverified)[this.home]++;
  }

  clear(): void {
    this.tags.clear();
  }

  /** -1 if it is absent and is not to be allocated. */
  private lineOf(address: number, allocates: boolean): number {
    const { tags, ranks, ways } = this;
    const number = this.ports.homes.memory.entryOf(address);
    const first = (Math.floor(number / this.stride) % this.sets) * ways;
    let line = first;
    while (line < first + ways && tags.get(line) !== number + 1) line++;
    if (line === first + ways) {
      if (!allocates) return -1;
      line = first;
      for (let way = first + 1; way < first + ways; way++) if (ranks[way] < ranks[line]) line = way;
      tags.set(line, number + 1);
      this.lines.erase(line);
    }
    for (let way = first; way < first + ways; way++) if (ranks[way] > ranks[line]) ranks[way]--;
    ranks[line] = ways;
    return line;
  }
}
