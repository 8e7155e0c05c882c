/** The system calls that newlib makes under pk, and those that Ripes adds for assembly programs. */
import { decodeText, encodeText, hex } from '../text.ts';
import { hasWideSeconds, openMode } from './dialects.ts';
import type { GuestFiles } from './files.ts';
import { type Guest, littleEndian, readString, wide } from './guest.ts';
import type { Heap } from './heap.ts';
import { USE_KNOWN_CALLS } from './semihosting.ts';
import type { SymbolTable } from './symbols.ts';

// prettier-ignore
const enum Call {
  PrintInteger = 1, PrintFloat = 2, PrintString = 4, Stop = 10, PrintCharacter = 11,
  PrintHex = 34, PrintBinary = 35, PrintUnsigned = 36,
  OpenAt = 56, Close = 57, Seek = 62, Read = 63, Write = 64, Stat = 80, Exit = 93, ExitGroup = 94,
  TimeOfDay = 169, Break = 214, ClockTime = 403, Open = 1024, Unlink = 1026,
}

const STAT_WORDS = 32;
const enum FileMode {
  Character = 0o020666,
  Regular = 0o100666,
}

export class SystemCalls {
  constructor(
    private readonly files: GuestFiles,
    private readonly heap: Heap,
    private readonly symbols: SymbolTable,
  ) {}

  /** `argument(i)` is the call's i-th argument. Returns the result, which for a failure is minus the error number. */
  serve(guest: Guest, call: number, argument: (index: number) => number): number {
    const text = this.textToPrint(guest, call, argument);
    if (text) {
      this.files.print(text);
      return argument(0);
    }
    if (call === Call.Break) return this.heap.moveBreak(argument(0) >>> 0);
    const result = this.servePosix(guest, call, argument);
    return result < 0 ? -this.files.errno : result;
  }

  private servePosix(guest: Guest, call: Call, argument: (index: number) => number): number {
    const { files } = this;
    const path = (index: number): string => decodeText(readString(guest, argument(index)));
    switch (call) {
      case Call.Stop:
        return guest.exit(0);
      case Call.Exit:
      case Call.ExitGroup:
        return guest.exit(argument(0));
      case Call.Open:
        return files.open(path(0), openMode(argument(1)));
      case Call.OpenAt:
        return files.open(path(1), openMode(argument(2), argument(0)));
      case Call.Close:
        return files.close(argument(0));
      case Call.Unlink:
        return files.remove(path(0));
      case Call.Seek:
        return files.seek(argument(0), argument(1), argument(2));
      case Call.Read:
        return files.read(argument(0), argument(2) >>> 0, (bytes) => guest.write(argument(1), bytes));
      case Call.Write:
        return files.write(argument(0), guest.read(argument(1), argument(2) >>> 0));
      case Call.Stat:
        return this.stat(guest, argument(0), argument(1));
      case Call.TimeOfDay:
      case Call.ClockTime: {
        const [seconds, fraction] = [Math.floor(guest.microseconds / 1e6), guest.microseconds % 1e6];
        const [address, scale] = call === Call.TimeOfDay ? [argument(0), 1] : [argument(1), 1000];
        const isWide = call === Call.ClockTime || hasWideSeconds(this.symbols, address);
        guest.write(address, littleEndian([...(isWide ? wide(seconds) : [seconds]), fraction * scale]));
        return 0;
      }
      default:
        return guest.crash(`unknown host call: system call ${call}; ${USE_KNOWN_CALLS}`);
    }
  }

  /** Fills in the kernel's `struct stat`: mode, link count, size and block size. */
  private stat(guest: Guest, file: number, address: number): number {
    const size = this.files.sizeOf(file);
    if (size < 0) return size;
    const words = new Array<number>(STAT_WORDS).fill(0);
    words[4] = this.files.isConsole(file) ? FileMode.Character : FileMode.Regular;
    words[5] = 1;
    words[12] = size;
    words[14] = 1024;
    guest.write(address, littleEndian(words));
    return 0;
  }

  private textToPrint(guest: Guest, call: Call, argument: (index: number) => number): Uint8Array | undefined {
    switch (call) {
      case Call.PrintString:
        return readString(guest, argument(0));
      case Call.PrintCharacter:
        return Uint8Array.of(argument(0));
      case Call.PrintInteger:
        return encodeText(String(argument(0)));
      case Call.PrintUnsigned:
        return encodeText(String(argument(0) >>> 0));
      case Call.PrintHex:
        return encodeText(hex(argument(0)));
      case Call.PrintBinary:
        return encodeText(`0b${(argument(0) >>> 0).toString(2).padStart(32, '0')}`);
      case Call.PrintFloat: {
        const [value] = new Float32Array(littleEndian([argument(0)]).buffer);
        return encodeText(String(Number(value.toPrecision(6))));
      }
      default:
        return undefined;
    }
  }
}
