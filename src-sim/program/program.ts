import { InputError } from '../errors.ts';
import { AddressMap, type Region } from '../memory/address-map.ts';
import { PAGE } from '../memory/placement.ts';
import { encodeText, formatSize, hex } from '../text.ts';
import { type Executable, readElf, type Segment } from './elf.ts';

/** All that a guest can see of the host. */
export interface ProgramInputs {
  /** The file's name, for messages and argv[0]. */
  name: string;
  elf: Uint8Array;
  args: readonly string[];
  stdin: Uint8Array;
  files: readonly { name: string; bytes: Uint8Array }[];
}

const MiB = 1 << 20;
/** For programs that do not bring their own. The harts divide it equally. */
export const SUPPLIED_STACK: Region = { start: 0x7f00_0000, end: 0x8000_0000 };

function includes(bytes: Uint8Array, wanted: Uint8Array): boolean {
  for (let at = bytes.indexOf(wanted[0]); at >= 0; at = bytes.indexOf(wanted[0], at + 1)) {
    if (wanted.every((byte, i) => bytes[at + i] === byte)) return true;
  }
  return false;
}

function readsHartId({ bytes }: Segment): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at + 4 <= bytes.length; at += 2) {
    // csrrs or csrrc of mhartid, in either form, changing nothing.
    if ((view.getUint32(at, true) & 0xffff_a07f) >>> 0 === 0xf140_2073) return true;
  }
  return false;
}

/** An executable with its inputs, and what its contents say about how to run it. */
export class Program {
  readonly executable: Executable;
  /** One that never asks which hart it is on knows nothing of the others, and picolibc's start-up knows of none. */
  readonly isMultiHart: boolean;

  constructor(readonly inputs: ProgramInputs) {
    this.executable = readElf(inputs.elf, inputs.name);
    const { segments, symbols } = this.executable;
    const isStockPicolibc = symbols.addressOf('_cstart') !== undefined;
    this.isMultiHart =
      !isStockPicolibc && segments.some((segment) => segment.isExecutable && readsHartId(segment));
  }

  get argv(): string[] {
    return [this.inputs.name.replace(/^.*[/\\]/, ''), ...this.inputs.args];
  }

  /** What semihosting's GET_CMDLINE gives. */
  get commandLine(): string {
    // picolibc's semihosting start-up puts this name in argv[0] and takes every word as an argument.
    const ownName = encodeText('program-name\0');
    const namesItself = this.executable.segments.some(({ bytes }) => includes(bytes, ownName));
    const quote = (word: string): string =>
      /^$|[\s"\\]/.test(word) ? `"${word.replace(/["\\]/g, '\\$&')}"` : word;
    return (namesItself ? this.inputs.args : this.argv.map(quote)).join(' ');
  }

  /** The first address above all that is loaded. */
  get end(): number {
    return Math.max(...this.executable.segments.map(({ runAddress, size }) => runAddress + size));
  }

  /**
   * Programs are linked for many boards, so memory is put where the program is: `size` bytes from the MiB boundary
   * below each segment that lies outside the memory so far. Page 0 stays empty if it can, so null pointers fault.
   */
  addressMap(size: number): AddressMap {
    const { segments, symbols } = this.executable;
    const places = segments.flatMap((segment) => [
      { start: segment.address, end: segment.address + segment.bytes.length },
      { start: segment.runAddress, end: segment.runAddress + segment.size },
    ]);
    const regions: Region[] = [];
    for (const { start, end } of places.sort((a, b) => a.start - b.start)) {
      if (!regions.some((region) => start < region.end)) {
        const base = start - (start % (start < MiB ? PAGE : MiB));
        regions.push({ start: base, end: Math.min(base + Math.ceil(size / PAGE) * PAGE, 2 ** 32) });
      }
      const region = regions[regions.length - 1];
      const stack = symbols.addressOf('__stack') ?? 0;
      const isLast = end === this.end;
      const needed = Math.max(end, isLast ? stack : 0) - region.start;
      if (region.start + needed > region.end) {
        throw new InputError(
          `${this.inputs.name} needs ${formatSize(Math.ceil(needed / MiB) * MiB)} of memory from ` +
            `${hex(region.start)}, and the machine has ${formatSize(size)}; raise machine.memory.size`,
        );
      }
    }
    return new AddressMap([...regions, SUPPLIED_STACK]);
  }
}
