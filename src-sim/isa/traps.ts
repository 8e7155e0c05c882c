import { hex } from '../text.ts';
import { Csr, type Hart, Mstatus } from './hart.ts';

export const enum Cause {
  FetchMisaligned = 0,
  FetchFault = 1,
  IllegalInstruction = 2,
  Breakpoint = 3,
  LoadMisaligned = 4,
  LoadFault = 5,
  StoreMisaligned = 6,
  StoreFault = 7,
  EnvironmentCall = 11,
  SoftwareInterrupt = (1 << 31) | 3,
  TimerInterrupt = (1 << 31) | 7,
}

/** Bits of mip and mie. */
export const enum Interrupt {
  Software = 1 << 3,
  Timer = 1 << 7,
  External = 1 << 11,
}

export function describeTrap(cause: Cause, value: number): string {
  switch (cause) {
    case Cause.FetchMisaligned:
      return `instruction fetch from the odd address ${hex(value)}`;
    case Cause.FetchFault:
      return `instruction fetch from ${hex(value)}, where there is no memory`;
    case Cause.IllegalInstruction:
      return `illegal instruction ${hex(value)}`;
    case Cause.Breakpoint:
      return 'breakpoint (ebreak)';
    case Cause.LoadMisaligned:
    case Cause.StoreMisaligned:
      return `misaligned atomic access to ${hex(value)}`;
    case Cause.LoadFault:
      return `load from ${hex(value)}, where there is no memory`;
    case Cause.StoreFault:
      return `store to ${hex(value)}, where there is no memory`;
    case Cause.EnvironmentCall:
      return 'environment call (ecall)';
    default:
      return cause < 0 ? 'interrupt' : `trap with cause ${hex(cause)}`;
  }
}

export const handlerOf = (hart: Hart): number => hart.csr[Csr.Mtvec] & ~3;

export function enterTrap(hart: Hart, cause: Cause, value: number): void {
  const { csr, pc } = hart;
  const status = csr[Csr.Mstatus];
  const isVectored = cause < 0 && (csr[Csr.Mtvec] & 1) !== 0;
  csr[Csr.Mepc] = pc[0];
  csr[Csr.Mcause] = cause;
  csr[Csr.Mtval] = value;
  csr[Csr.Mstatus] = (status & ~(Mstatus.Mie | Mstatus.Mpie)) | (status & Mstatus.Mie ? Mstatus.Mpie : 0);
  pc[0] = handlerOf(hart) + (isVectored ? 4 * (cause & 31) : 0);
  hart.extras.inHandler = cause >= 0 && cause !== Cause.EnvironmentCall;
}

/** `mret`: returns the address at which to continue. */
export function leaveTrap(hart: Hart): number {
  const status = hart.csr[Csr.Mstatus];
  hart.csr[Csr.Mstatus] = (status & ~Mstatus.Mie) | Mstatus.Mpie | (status & Mstatus.Mpie ? Mstatus.Mie : 0);
  hart.extras.inHandler = false;
  return hart.csr[Csr.Mepc] & ~1;
}
