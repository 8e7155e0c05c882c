/** The memory checker (section 3.4): a check bit for each data word, wherever it lies. */
import type { Ports } from '../../machine/ports.ts';
import { type Cache, LARGEST_ACCESS } from '../../memory/cache.ts';
import { type Leg, LEG_NAMES, Port } from '../../memory/legs.ts';
import { LineState } from '../../memory/protocol.ts';
import type { BitArray, Watcher } from '../../state/bit-array.ts';
import { protectArrays } from '../codes/coded-array.ts';
import { LinearCode } from '../codes/linear-code.ts';
import type { Raise } from './alarms.ts';
import { parityOf } from './register-parity.ts';

const BYTE_PARITY = Uint8Array.from({ length: 256 }, (_, byte) => parityOf(byte));

/** Check bits beside an array of blocks: the parity of each word, plus that of its address where `cache` is given. */
class CheckedWords implements Watcher {
  private readonly bits: BitArray;
  /**
   * A line's bytes can arrive before its tag. For each line: 0, or one more than the parity of the address that the old
   * tag spelt then.
   */
  private readonly arrivals: Uint8Array | undefined;
  /** The bits of an address that count. */
  private readonly addressMask: number;

  constructor(
    private readonly ports: Ports,
    private readonly raise: Raise,
    private readonly data: BitArray,
    private readonly cache: Cache | undefined,
    foldsAddress: boolean,
  ) {
    const { state } = ports;
    const help = `The check bit of each word of ${data.name}.`;
    this.bits = state.beside(data, { name: `argus.${data.name}`, width: data.stride / 4, help });
    this.addressMask = foldsAddress ? ~3 : 0;
    for (const entry of data.occupied()) this.written(entry, 0, data.stride);
    data.watchers = [...data.watchers, this];
    if (!cache || !foldsAddress) return;
    this.arrivals = state.numbers(`argus arrivals ${data.name} ${data.core}`, new Uint8Array(data.entries));
    const nothing = (): void => undefined;
    const written = (slot: number): void => this.tagged(slot);
    cache.tags.watchers = [
      ...cache.tags.watchers,
      { reading: nothing, writing: nothing, written, isQuiet: () => true },
    ];
  }

  reading(entry: number, from: number, to: number): void {
    const word = this.firstWrong(entry, from, to, this.addressOf(entry));
    if (word >= 0) this.complain(entry, word);
  }

  /** A word that is only partly replaced is checked first, or its new bit would cover up an old error. */
  writing(entry: number, from: number, to: number): void {
    if (from & 3) this.reading(entry, from, from + 1);
    if (to & 3) this.reading(entry, to - 1, to);
  }

  written(entry: number, from: number, to: number): void {
    const line = this.addressOf(entry);
    this.generate(entry, from, to, line);
    if (this.arrivals && to - from > LARGEST_ACCESS) this.arrivals[entry] = 1 + parityOf(line);
  }

  isQuiet(entry: number): boolean {
    return this.firstWrong(entry, 0, this.data.stride, this.addressOf(entry)) < 0;
  }

  /** An access has reached `address` in place of `meant`, which is the one whose parity goes with the data. */
  steered(address: number, meant: number, isWrite: boolean): void {
    const { cache } = this;
    const slot = cache?.find(address) ?? -1;
    if (!cache || slot < 0) return;
    const from = address & (cache.line - 1);
    const line = this.addressOf(slot) ^ address ^ meant;
    if (isWrite) {
      this.generate(slot, from, from + 1, line);
      cache.dropShortcuts();
    } else if (this.firstWrong(slot, from, from + 1, line) >= 0) this.complain(slot, from >> 2);
  }

  /** In main memory a word's place is its address, whose parity would add nothing. */
  private addressOf(entry: number): number {
    return this.cache ? this.cache.addressAt(entry) : 0;
  }

  private firstWrong(entry: number, from: number, to: number, line: number): number {
    const { data, bits } = this;
    if (this.cache?.stateAt(entry) === LineState.Invalid) return -1;
    const bytes = data.readable(entry, from & ~3, (to + 3) & ~3);
    const checks = bits.untraced(entry, false);
    bits.tracer?.used(entry, from >> 2, (to + 3) >> 2);
    const start = data.offsetOf(entry);
    const checksAt = bits.offsetOf(entry);
    for (let word = from >> 2; 4 * word < to; word++) {
      const stored = (checks[checksAt + (word >> 3)] >> (word & 7)) & 1;
      if (stored !== this.bitOf(bytes, start + 4 * word, line ^ (4 * word))) return word;
    }
    return -1;
  }

  private generate(entry: number, from: number, to: number, line: number): void {
    const { data, bits } = this;
    const bytes = data.readable(entry, from & ~3, (to + 3) & ~3);
    const checks = bits.untraced(entry, true);
    bits.tracer?.replaced(entry, from >> 2, (to + 3) >> 2);
    const start = data.offsetOf(entry);
    const checksAt = bits.offsetOf(entry);
    for (let word = from >> 2; 4 * word < to; word++) {
      const at = checksAt + (word >> 3);
      const bit = this.bitOf(bytes, start + 4 * word, line ^ (4 * word));
      checks[at] = (checks[at] & ~(1 << (word & 7))) | (bit << (word & 7));
    }
  }

  private bitOf(bytes: Uint8Array, at: number, address: number): number {
    const own = BYTE_PARITY[bytes[at] ^ bytes[at + 1] ^ bytes[at + 2] ^ bytes[at + 3]];
    return this.addressMask === 0 ? own : own ^ parityOf(address & this.addressMask);
  }

  private tagged(slot: number): void {
    const { arrivals, bits } = this;
    if (!arrivals || arrivals[slot] === 0) return;
    if (arrivals[slot] !== 1 + parityOf(this.addressOf(slot)))
      for (let word = 0; word < bits.width; word++) bits.flip(slot, word);
    arrivals[slot] = 0;
  }

  private complain(entry: number, word: number): void {
    const { name, core, stride } = this.data;
    const address = (this.cache ? this.addressOf(entry) : entry * stride) + 4 * word;
    const where = `${name}${core === undefined ? '' : ` of core ${core}`}`;
    this.raise(
      'parity',
      `the word at ${this.ports.code.executable.symbols.describe(address)} is wrong in ${where}`,
      core,
    );
  }
}

/** Check bits travel with the data of a message, 32 to a note. An instruction cache takes none. */
function checkMessages(ports: Ports, raise: Raise, foldsAddress: boolean): void {
  const words = ports.homes.memory.blockSize / 4;
  const notes = Array.from({ length: Math.ceil(words / 32) }, () => ports.network.annotate());
  const isCovered = (leg: Leg): boolean => leg.hasData && leg.port !== Port.InstructionCache;
  const bitsOf = ({ data, block }: Leg, part: number): number => {
    let bits = 0;
    for (let word = 32 * part; word < words && word < 32 * part + 32; word++)
      bits |= parityOf(data[word] ^ (foldsAddress ? block + 4 * word : 0)) << word;
    return bits;
  };
  ports.hookMemory({
    sent(leg) {
      for (let part = 0; part < notes.length && isCovered(leg); part++)
        leg.notes[notes[part]] = bitsOf(leg, part);
    },
    received(leg) {
      for (let part = 0; part < notes.length && isCovered(leg); part++) {
        if (leg.notes[notes[part]] === bitsOf(leg, part)) continue;
        const block = ports.code.executable.symbols.describe(leg.block);
        raise('parity', `the ${LEG_NAMES[leg.kind]} for ${block} reached node ${leg.to} with a wrong word`);
      }
    },
  });
}

/** Told of an access that went to another address than the checker's own. */
export type Steered = (core: number, address: number, meant: number, isWrite: boolean) => void;

export function protectData(ports: Ports, raise: Raise, foldsAddress: boolean): Steered {
  const firsts: CheckedWords[] = [];
  for (const cache of ports.caches.dataCaches()) {
    const words = new CheckedWords(ports, raise, cache.data, cache, foldsAddress);
    if (cache.name === 'l1d') firsts.push(words);
  }
  new CheckedWords(ports, raise, ports.homes.memory.blocks, undefined, false);
  checkMessages(ports, raise, foldsAddress);
  protectArrays(ports.state, ['store-buffer.data', ...(foldsAddress ? ['store-buffer.address'] : [])], {
    scheme: 'argus',
    wordBits: 32,
    codeFor: (dataBits) => new LinearCode(1, new Array<number>(dataBits).fill(1)),
    mismatch: (array, entry, word) =>
      raise('parity', `${array.describe(entry, word)} is wrong`, array.data.core),
  });
  return (core, address, meant, isWrite) => firsts[core].steered(address, meant, isWrite);
}
