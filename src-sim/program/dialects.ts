/**
 * Two system calls mean one thing to pk, which follows Linux, and another to newlib. Programs are written for either,
 * so each call is read by the evidence that it gives.
 */
import type { OpenMode } from './files.ts';
import type { SymbolTable } from './symbols.ts';

// prettier-ignore
const enum Access { WriteOnly = 1, Mask = 3 }
// prettier-ignore
const enum Linux { Create = 0x40, Exclusive = 0x80, Truncate = 0x200, Append = 0x400 }
// prettier-ignore
const enum Newlib { Append = 0x8, Create = 0x200, Truncate = 0x400 }

/** Linux's AT_FDCWD. newlib's is -2. */
const LINUX_WORKING_DIRECTORY = -100;

/** `directory` is the first argument of `openat`. */
export function openMode(flags: number, directory?: number): OpenMode {
  const has = (flag: number): boolean => (flags & flag) !== 0;
  const access = { read: !has(Access.WriteOnly), write: has(Access.Mask) };
  const isNewlib = has(Newlib.Append) || (has(Newlib.Create) && has(Newlib.Truncate));
  const isLinux = has(Linux.Create) || (!isNewlib && directory === LINUX_WORKING_DIRECTORY);
  if (!isLinux)
    return {
      ...access,
      append: has(Newlib.Append),
      create: has(Newlib.Create),
      truncate: has(Newlib.Truncate),
    };
  return {
    ...access,
    append: has(Linux.Append),
    // A lone 0x200 may still be newlib's O_CREAT, so a missing file is made.
    create: has(Linux.Create | Newlib.Create),
    exclusive: has(Linux.Create) && has(Linux.Exclusive),
    truncate: has(Linux.Truncate),
  };
}

/** Symbols of newlib and picolibc, whose `time_t` has 64 bits. */
const C_LIBRARY = ['_gettimeofday', '_impure_ptr', '__libc_init_array', '_cstart'];
const WIDE_TIMEVAL = { size: 16, alignment: 8, written: 12 };

/** Whether `gettimeofday` is given a C library's `struct timeval`, with 64-bit seconds, or pk's two 32-bit words. */
export function hasWideSeconds(symbols: SymbolTable, pointer: number): boolean {
  const address = pointer >>> 0;
  const variable = symbols.at(address);
  const isLabel = variable?.address === address && variable.size === 0;
  if (isLabel && symbols.spaceAfter(variable) === WIDE_TIMEVAL.size) return true;
  if (address % WIDE_TIMEVAL.alignment !== 0) return false;
  if (variable?.size) {
    const room = variable.address + variable.size - address;
    if (room < WIDE_TIMEVAL.written) return false;
    if (variable.size === WIDE_TIMEVAL.size) return true;
  }
  // A stripped program gives no evidence, and most programs have a C library.
  return symbols.isEmpty || C_LIBRARY.some((name) => symbols.addressOf(name) !== undefined);
}
