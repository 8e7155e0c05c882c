/** RISC-V semihosting: a0 is the operation and a1 points to its arguments. */
import { Register } from '../isa/registers.ts';
import { decodeText, encodeText, hex } from '../text.ts';
import { Errno, type GuestFiles, type OpenMode } from './files.ts';
import { type Guest, littleEndian, readString, readWords, wide } from './guest.ts';
import type { Heap } from './heap.ts';

// prettier-ignore
const enum Call {
  Open = 0x01, Close, WriteCharacter, WriteString, Write, Read, ReadCharacter, IsError, IsTerminal, Seek,
  Length = 0x0c, TemporaryName, Remove, Rename, Clock, Time, System, Errno,
  CommandLine = 0x15, HeapInfo, Exit = 0x18, ExitExtended = 0x20, Elapsed = 0x30, TickFrequency,
}

const APPLICATION_EXIT = 0x20026;
const RUN_TIME_ERROR = 0x20023;
/** The magic number, then the bits for extended exit and for separate standard output and error. */
const FEATURES = Uint8Array.of(...encodeText('SHFB'), 3);

/** Modes 0 to 11 are r, rb, r+, r+b, then the same for w and for a. */
function openMode(mode: number): OpenMode {
  const [letter, isUpdate] = ['rwa'[mode >> 2], (mode & 2) !== 0];
  const write = letter !== 'r';
  return {
    read: !write || isUpdate,
    write: write || isUpdate,
    create: write,
    truncate: letter === 'w',
    append: letter === 'a',
  };
}

export class Semihosting {
  constructor(
    private readonly files: GuestFiles,
    private readonly heap: Heap,
    private readonly commandLine: string,
  ) {
    files.provide(':semihosting-features', FEATURES);
  }

  /** Returns the new a0. */
  serve(guest: Guest): number {
    const call: Call = guest.register(Register.A0);
    const block = guest.register(Register.A1);
    const result = this.serveFiles(guest, call, block) ?? this.serveSystem(guest, call, block);
    return (
      result ?? guest.crash(`unknown host call: semihosting operation ${hex(call, 2)}; ${USE_KNOWN_CALLS}`)
    );
  }

  private serveFiles(guest: Guest, call: Call, block: number): number | undefined {
    const { files } = this;
    const words = (count: number): number[] => readWords(guest, block, count);
    const name = (address: number, length: number): string => decodeText(guest.read(address, length));
    switch (call) {
      case Call.Open: {
        const [address, mode, length] = words(3);
        const path = name(address, length);
        return mode > 11
          ? files.fail(Errno.Invalid)
          : files.open(path === ':tt' ? null : path, openMode(mode));
      }
      case Call.Close:
        return files.close(words(1)[0]);
      case Call.WriteCharacter:
      case Call.WriteString:
        files.print(call === Call.WriteString ? readString(guest, block) : guest.read(block, 1));
        return 0;
      // These two return the number of bytes left over.
      case Call.Write: {
        const [file, address, length] = words(3);
        return length - Math.max(0, files.write(file, guest.read(address, length)));
      }
      case Call.Read: {
        const [file, address, length] = words(3);
        return (
          length -
          Math.max(
            0,
            files.read(file, length, (bytes) => guest.write(address, bytes)),
          )
        );
      }
      case Call.ReadCharacter: {
        let character = -1;
        files.read(0, 1, (bytes) => (character = bytes[0] ?? -1));
        return character;
      }
      case Call.IsTerminal:
        return files.isConsole(words(1)[0]) ? 1 : 0;
      case Call.Seek: {
        const [file, position] = words(2);
        return Math.min(0, files.seek(file, position, 0));
      }
      case Call.Length:
        return files.sizeOf(words(1)[0]);
      case Call.TemporaryName: {
        const [address, id, length] = words(3);
        return this.giveText(guest, address, length, `tmp${id & 0xff}`);
      }
      case Call.Remove: {
        const [address, length] = words(2);
        return files.remove(name(address, length));
      }
      case Call.Rename: {
        const [from, fromLength, to, toLength] = words(4);
        return files.rename(name(from, fromLength), name(to, toLength));
      }
      default:
        return undefined;
    }
  }

  private serveSystem(guest: Guest, call: Call, block: number): number | undefined {
    switch (call) {
      case Call.IsError:
        return readWords(guest, block, 1)[0] >>> 31;
      case Call.Errno:
        return this.files.errno;
      case Call.System:
        return this.files.fail(Errno.NotImplemented);
      case Call.Clock:
        return Math.floor(guest.microseconds / 1e4);
      case Call.Time:
        return Math.floor(guest.microseconds / 1e6);
      case Call.Elapsed:
        guest.write(block, littleEndian(wide(guest.microseconds)));
        return 0;
      case Call.TickFrequency:
        return 1e6;
      case Call.CommandLine: {
        const [address, room] = readWords(guest, block, 2);
        if (this.giveText(guest, address, room, this.commandLine) < 0) return -1;
        guest.write(block + 4, littleEndian([encodeText(this.commandLine).length]));
        return 0;
      }
      case Call.HeapInfo: {
        const { start, limit } = this.heap;
        guest.write(readWords(guest, block, 1)[0], littleEndian([start, limit, limit, start]));
        return 0;
      }
      case Call.Exit:
      case Call.ExitExtended: {
        const [reason, code] = call === Call.Exit ? [block, 0] : readWords(guest, block, 2);
        if (reason === APPLICATION_EXIT) return guest.exit(code | 0);
        return reason === RUN_TIME_ERROR
          ? guest.abort()
          : guest.crash(`the program stopped with reason ${hex(reason, 5)}`);
      }
      default:
        return undefined;
    }
  }

  private giveText(guest: Guest, address: number, room: number, text: string): number {
    const bytes = encodeText(`${text}\0`);
    if (bytes.length > room) return this.files.fail(Errno.Invalid);
    guest.write(address, bytes);
    return 0;
  }
}

export const USE_KNOWN_CALLS =
  'there is no operating system, so keep to the calls listed in docs/programs.md, or build with "faultline cc"';
