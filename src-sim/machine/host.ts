import type { Core } from '../core/core.ts';
import type { HostCall, Outside } from '../core/environment.ts';
import { Csr } from '../isa/hart.ts';
import { Register } from '../isa/registers.ts';
import { type Cause, describeTrap } from '../isa/traps.ts';
import type { AddressMap } from '../memory/address-map.ts';
import { GuestFiles, OutputLimit } from '../program/files.ts';
import { type Guest, littleEndian, readWords } from '../program/guest.ts';
import { Heap } from '../program/heap.ts';
import type { Program } from '../program/program.ts';
import { Semihosting } from '../program/semihosting.ts';
import type { SymbolTable } from '../program/symbols.ts';
import { SystemCalls } from '../program/system-calls.ts';
import { equalData } from '../state/equality.ts';
import type { StateRegistry } from '../state/registry.ts';
import { decodeText, formatSize, hex } from '../text.ts';
import type { End } from './ending.ts';
import { Journal } from './journal.ts';

/** Unwinds a host call that cannot go on: the program has ended, or an access must be tried again. */
class Abandoned extends Error {}

/** picolibc's abort() exits with 128 + SIGABRT. */
const ABORT_STATUS = 134;
/** Cycles between tries of a call that waits for another hart's to be final. */
const JOURNAL_RETRY = 500;

/**
 * The one place where the machine meets the outside world. A host call happens at one ordering point. It reaches
 * memory through the calling core's cache, so it sees faults, and is seen by schemes, as loads and stores are.
 */
export class Host implements Outside {
  readonly files: GuestFiles;
  readonly journal: Journal;
  readonly tohost: number | undefined;
  /** 1 for a core whose last call was abandoned. */
  private readonly isRetrying: Uint8Array;
  private readonly outputLimit: number;
  private readonly symbols: SymbolTable;
  private readonly semihosting: Semihosting;
  private readonly systemCalls: SystemCalls;

  constructor(
    state: StateRegistry,
    program: Program,
    map: AddressMap,
    { cores, outputLimit }: { cores: number; outputLimit: number },
    private readonly end: End,
  ) {
    this.outputLimit = outputLimit;
    this.isRetrying = state.numbers('host retries', new Uint8Array(cores));
    const heap = new Heap(state, program, map);
    this.symbols = program.executable.symbols;
    const tohost = this.symbols.addressOf('tohost');
    this.tohost = tohost === undefined ? undefined : tohost | 0;
    this.files = new GuestFiles(state, program.inputs, outputLimit);
    this.journal = new Journal(state, this.files, heap);
    this.semihosting = new Semihosting(this.files, heap, program.commandLine);
    this.systemCalls = new SystemCalls(this.files, heap, this.symbols);
  }

  call(core: Core, kind: HostCall, value: number): boolean {
    const { hooks, scheduler } = core.environment;
    if (this.journal.mustWait(core.id)) {
      core.stall('scheme', JOURNAL_RETRY);
      return false;
    }
    hooks.contact?.(core.id);
    try {
      this.journal.record(core.id, () => this.serve(core, kind, value));
    } catch (error) {
      if (error instanceof OutputLimit) {
        const limit = formatSize(this.outputLimit);
        this.end('hang', `the program wrote more than ${limit}; if it is meant to, raise limits.output`);
      } else if (!(error instanceof Abandoned)) throw error;
      this.isRetrying[core.id] = 1;
      return scheduler.clock.isStopped;
    }
    this.isRetrying[core.id] = 0;
    core.stall('host', core.environment.config.core.hostCallLatency);
    return true;
  }

  crash(core: Core, cause: Cause, value: number): void {
    this.endInTrap(core, cause, value, core.hart.pc[0]);
  }

  halted(core: Core): void {
    if (this.symbols.at(core.hart.pc[0])?.name !== '_cstart') return core.suspend('halted');
    const detail =
      "main returned into picolibc's default start-up code, which ends in `j .`, so exit handlers did not run; " +
      'to have them run, link with --crt0=semihost or call exit()';
    this.end('completed', detail, core.hart.read(Register.A0));
  }

  private serve(core: Core, kind: HostCall, value: number): void {
    const guest = this.guestOf(core);
    if (kind === 'tohost') return this.serveTohost(guest, value);
    const argument = (index: number): number => guest.register(Register.A0 + index);
    core.hart.write(
      Register.A0,
      kind === 'semihosting'
        ? this.semihosting.serve(guest)
        : this.systemCalls.serve(guest, guest.register(Register.A7), argument),
    );
  }

  /** A call that is tried again skips the lines that it wrote before, or one too large for a scheme would never end. */
  private deliver({ id, data }: Core, address: number, bytes: Uint8Array): boolean {
    if (!this.isRetrying[id]) return data.transfer(address, bytes, bytes.length, true);
    for (let done = 0; done < bytes.length;) {
      const at = (address + done) | 0;
      const part = bytes.subarray(done, done + data.cache.line - (at & (data.cache.line - 1)));
      const present = new Uint8Array(part.length);
      if (!data.transfer(at, present, part.length, false)) return false;
      if (!equalData(present, part) && !data.transfer(at, part, part.length, true)) return false;
      done += part.length;
    }
    return true;
  }

  /** An odd value is an exit code; an even one points to a system call's number and arguments, 64 bits each. */
  private serveTohost(guest: Guest, value: number): void {
    if (value & 1) guest.exit(value >>> 1);
    const fromhost = this.symbols.addressOf('fromhost');
    if (fromhost === undefined || value >>> 0 < 0x100) {
      guest.crash(`unknown host call: ${hex(value)} written to tohost; to exit, write (code << 1) | 1`);
    }
    const words = readWords(guest, value, 8);
    const result = this.systemCalls.serve(guest, words[0], (index) => words[2 + 2 * index] | 0);
    guest.write(value, littleEndian([result, result >> 31]));
    guest.write(fromhost, littleEndian([1, 0]));
  }

  private endInTrap(core: Core, cause: Cause, value: number, pc: number): void {
    this.end('crash', `core ${core.id} at ${this.symbols.describe(pc)}: ${describeTrap(cause, value)}`);
  }

  /** An exit from inside an exception handler with anything but success is that exception's doing. */
  private endProgram(core: Core, code: number | undefined): void {
    const { csr, extras } = core.hart;
    if (extras.inHandler && code !== 0)
      return this.endInTrap(core, csr[Csr.Mcause], csr[Csr.Mtval], csr[Csr.Mepc]);
    const isAbort =
      code === undefined || (code === ABORT_STATUS && this.symbols.addressOf('abort') !== undefined);
    if (!isAbort) return this.end('completed', '', code);
    const lastLine = decodeText(this.files.output.subarray(-400)).trimEnd().split('\n').at(-1);
    this.end('crash', `core ${core.id} aborted${lastLine ? ` after printing: ${lastLine}` : ''}`);
  }

  private guestOf(core: Core): Guest {
    const { config, map, scheduler } = core.environment;
    /** Reading may have raised an alarm, and then nothing more may reach the outside. */
    const checked = <T>(value: T, isDone = true): T => {
      if (scheduler.clock.isStopped || !isDone) throw new Abandoned();
      return value;
    };
    const stop = (finish: () => void): never => {
      finish();
      throw new Abandoned();
    };
    const crash = (reason: string): never => stop(() => this.end('crash', `core ${core.id}: ${reason}`));
    const checkRange = (address: number, length: number): void => {
      if (length === 0 || map.contains(address, length)) return;
      crash(`a host call was given ${length} bytes at ${hex(address)}, where there is no memory`);
    };
    return {
      microseconds: Math.floor(core.now() / config.frequency),
      register: (number) => checked(core.hart.read(number)),
      read: (address, length) => {
        checkRange(address, length);
        if (length > this.outputLimit) throw new OutputLimit();
        const bytes = new Uint8Array(length);
        return checked(bytes, core.data.transfer(address, bytes, length, false));
      },
      write: (address, bytes) => {
        checkRange(address, bytes.length);
        checked(undefined, this.deliver(core, address, bytes));
      },
      exit: (code) => stop(() => this.endProgram(core, code)),
      abort: () => stop(() => this.endProgram(core, undefined)),
      crash,
    };
  }
}
