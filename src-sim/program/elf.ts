/** Reads statically linked RV32 executables, and says what is wrong with anything else. */
import { InputError } from '../errors.ts';
import { decodeText, grouped, hex } from '../text.ts';
import { describeNonElf } from './not-elf.ts';
import { type ProgramSymbol, SymbolTable } from './symbols.ts';

export interface Segment {
  /** The physical address. */
  address: number;
  /** The address at which the program uses it, after copying it there if the two differ. */
  runAddress: number;
  bytes: Uint8Array;
  size: number;
  isExecutable: boolean;
}

export interface Executable {
  entry: number;
  segments: Segment[];
  symbols: SymbolTable;
  /** The executable sections, or without section headers the executable segments, at the addresses where they run. */
  code: { address: number; bytes: Uint8Array }[];
  /** The addresses of the function symbols. */
  functions: number[];
}

const HEADER_SIZE = 52;
const PROGRAM_HEADER_SIZE = 32;
const SECTION_HEADER_SIZE = 40;
const SYMBOL_SIZE = 16;
const EM_RISCV = 243;
const OTHER_MACHINES: Record<number, string> = {
  3: 'x86',
  8: 'MIPS',
  40: 'ARM',
  62: 'x86-64',
  183: 'AArch64',
};
const enum FileType {
  Relocatable = 1,
  Executable = 2,
  Shared = 3,
}
const enum SegmentType {
  Load = 1,
  Dynamic = 2,
  Interpreter = 3,
}
const SHT_SYMTAB = 2;
const SHT_PROGBITS = 1;
const SHF_EXECINSTR = 4;
const STT_FUNC = 2;
const STT_SECTION = 3;

const REBUILD = 'build it with "faultline cc SOURCES -o program.elf"';
const DYNAMIC = `is dynamically linked, and the machine has no dynamic loader; link it with -static, or ${REBUILD}`;

/** Only what is loaded counts, so a damaged section header can name nothing else. */
function codeOf(sections: number[][], segments: Segment[]): Executable['code'] {
  const named = sections.flatMap(([, type, flags, address, , size]) => {
    const holder = segments.find(
      ({ runAddress, bytes }) => address >= runAddress && address + size <= runAddress + bytes.length,
    );
    if (type !== SHT_PROGBITS || !(flags & SHF_EXECINSTR) || size === 0 || !holder) return [];
    return { address, bytes: holder.bytes.subarray(address - holder.runAddress).subarray(0, size) };
  });
  const whole = segments.flatMap(({ runAddress, bytes, isExecutable }) =>
    isExecutable ? { address: runAddress, bytes } : [],
  );
  return (named.length > 0 ? named : whole).sort((a, b) => a.address - b.address);
}

class ElfReader {
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly name: string,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  read(): Executable {
    this.checkKind();
    const segments = this.readSegments();
    const entry = this.word(24);
    if (!segments.some(({ address, size }) => entry >= address && entry < address + size)) {
      this.refuse(`has its entry point ${hex(entry)} outside what it loads; check the linker script's ENTRY`);
    }
    const sections = this.table(this.word(32), this.half(48), SECTION_HEADER_SIZE).map((at) =>
      this.words(at, 7),
    );
    const symbols = this.readSymbols(sections);
    return {
      entry,
      segments,
      symbols: new SymbolTable(symbols.map(({ name, address, size }) => ({ name, address, size }))),
      code: codeOf(sections, segments),
      functions: symbols.flatMap(({ address, isFunction }) => (isFunction ? address : [])),
    };
  }

  private checkKind(): void {
    const { bytes } = this;
    if (decodeText(bytes.subarray(0, 4)) !== '\x7fELF') this.refuse(describeNonElf(bytes, this.name));
    this.slice(0, HEADER_SIZE);
    const machine = this.view.getUint16(18, bytes[5] !== 2);
    if (machine !== EM_RISCV) {
      this.refuse(
        `is built for ${OTHER_MACHINES[machine] ?? `machine type ${machine}`}, not RISC-V; ${REBUILD}`,
      );
    }
    if (bytes[4] === 2) {
      this.refuse(
        `is a 64-bit (RV64) program, and the machine is RV32; use -march=rv32imafdc -mabi=ilp32d, or ${REBUILD}`,
      );
    }
    if (bytes[5] === 2) this.refuse(`is big-endian, and the machine is little-endian; ${REBUILD}`);
    const type: FileType = this.half(16);
    if (type === FileType.Relocatable) {
      this.refuse(
        'is a relocatable object file, not a linked program; link it with "faultline cc FILE.o -o program.elf"',
      );
    }
    if (type === FileType.Shared) this.refuse(DYNAMIC);
    if (type !== FileType.Executable || bytes[4] !== 1)
      this.refuse(`is an ELF file but not a program; ${REBUILD}`);
  }

  private readSegments(): Segment[] {
    const segments: Segment[] = [];
    for (const at of this.table(this.word(28), this.half(44), PROGRAM_HEADER_SIZE)) {
      const [type, offset, runAddress, address, stored, size, flags] = this.words(at, 7);
      if (type === SegmentType.Dynamic || type === SegmentType.Interpreter) this.refuse(DYNAMIC);
      if (type !== SegmentType.Load || size === 0) continue;
      if (stored > size || Math.max(address, runAddress) + size > 2 ** 32) {
        this.refuse(
          `is damaged: its segment at ${hex(address)} has an impossible size; copy or build it again`,
        );
      }
      const bytes = stored > 0 ? this.slice(offset, stored) : new Uint8Array();
      segments.push({ address, runAddress, bytes, size, isExecutable: (flags & 1) !== 0 });
    }
    if (segments.length === 0) this.refuse(`has nothing to load; ${REBUILD}`);
    return segments;
  }

  private readSymbols(sections: number[][]): (ProgramSymbol & { isFunction: boolean })[] {
    const table = sections.find(([, type]) => type === SHT_SYMTAB);
    if (!table) return [];
    const [, , , , offset, size, link] = table;
    const [, , , , namesOffset = 0, namesSize = 0] = sections[link] ?? [];
    const names = this.slice(namesOffset, namesSize);
    return this.table(offset, Math.floor(size / SYMBOL_SIZE), SYMBOL_SIZE).flatMap((at) => {
      const [nameAt, address, extent] = this.words(at, 3);
      const text = names.subarray(nameAt, nameAt + 1024);
      const name = decodeText(text.subarray(0, Math.max(0, text.indexOf(0))));
      // Sections, files, thread-local offsets, undefined names and the assembler's own marks are not addresses.
      const type = this.bytes[at + 12] & 15;
      const isAddress = type < STT_SECTION && this.half(at + 14) !== 0;
      return isAddress && !/^(\$|\.L|$)/.test(name)
        ? [{ name, address, size: extent, isFunction: type === STT_FUNC }]
        : [];
    });
  }

  private table(offset: number, count: number, size: number): number[] {
    this.slice(offset, count * size);
    return Array.from({ length: count }, (_, i) => offset + i * size);
  }

  private slice(offset: number, length: number): Uint8Array {
    if (offset + length > this.bytes.length) {
      const [has, needs] = [this.bytes.length, offset + length].map(grouped);
      this.refuse(`is truncated: it has ${has} bytes and needs at least ${needs}; copy or build it again`);
    }
    return this.bytes.subarray(offset, offset + length);
  }

  private half(at: number): number {
    return this.view.getUint16(at, true);
  }

  private word(at: number): number {
    return this.view.getUint32(at, true);
  }

  private words(at: number, count: number): number[] {
    return Array.from({ length: count }, (_, i) => this.word(at + 4 * i));
  }

  private refuse(reason: string): never {
    throw new InputError(`${this.name} ${reason}`);
  }
}

/** `name` is how messages refer to the file. */
export function readElf(bytes: Uint8Array, name: string): Executable {
  return new ElfReader(bytes, name).read();
}
