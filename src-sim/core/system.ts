/** Instructions that concern the hart as a whole: CSRs, traps, sleep and calls to the host. */
import { controlRegister } from '../isa/csr.ts';
import { Mark } from '../isa/decoder.ts';
import { csrOf, isCompressed, rs1Of } from '../isa/fields.ts';
import { Csr, Mstatus } from '../isa/hart.ts';
import { Op } from '../isa/operations.ts';
import { Cause, handlerOf, leaveTrap } from '../isa/traps.ts';
import type { Core } from './core.ts';

/** An `ebreak` between `slli zero, zero, 31` and `srai zero, zero, 7` is a semihosting call. */
const SEMIHOSTING_MARKS = [
  { offset: -4, word: 0x01f0_1013 },
  { offset: 4, word: 0x4070_5013 },
];

const enum Fence {
  /** Memory reads and device input. */
  LaterReads = 0b1010 << 20,
  EarlierWrites = 1 << 24,
}

export function illegal(core: Core, fetched: number): false {
  return core.raise(Cause.IllegalInstruction, isCompressed(fetched) ? fetched & 0xffff : fetched);
}

function accessCsr(core: Core, op: Op, word: number, rs1: number): boolean {
  const register = controlRegister(csrOf(word));
  const isSwap = op === Op.Csrrw || op === Op.Csrrwi;
  const writes = isSwap || rs1Of(word) !== 0;
  const isFloatOff = (core.hart.csr[Csr.Mstatus] & Mstatus.Float) === 0;
  if (!register || (writes && !register.write) || (register.isFloat && isFloatOff))
    return illegal(core, word);
  const operand = op >= Op.Csrrwi ? rs1Of(word) : rs1;
  const old = register.read(core);
  if (register.isVolatile) core.environment.hooks.contact?.(core.id);
  const isSet = op === Op.Csrrs || op === Op.Csrrsi;
  if (writes) register.write?.(core, isSwap ? operand : isSet ? old | operand : old & ~operand);
  core.result = old;
  return true;
}

/** undefined on a trap or a miss. */
function instructionAt({ path, fetcher }: Core, pc: number): number | undefined {
  return path ? path.peek(pc) : fetcher.fetch(pc) ? fetcher.word : undefined;
}

function breakpoint(core: Core, fetched: number): boolean {
  const { map, outside } = core.environment;
  const pc = core.hart.pc[0];
  if (isCompressed(fetched) || !map.contains(pc - 4, 12)) return core.raise(Cause.Breakpoint, pc);
  for (const { offset, word } of SEMIHOSTING_MARKS) {
    const found = instructionAt(core, (pc + offset) | 0);
    if (found === undefined) return false;
    if (found !== word) return core.raise(Cause.Breakpoint, pc);
  }
  return core.order() && outside.call(core, 'semihosting', 0);
}

/** Only a fence between earlier stores and later loads has work to do, and `fence.tso` is not one. */
export const ordersStoreWithLoad = (word: number): boolean =>
  (word & Fence.EarlierWrites) !== 0 && (word & Fence.LaterReads) !== 0 && word >>> 28 === 0;

export const executeFence = (core: Core, word: number): boolean =>
  !ordersStoreWithLoad(word) || core.awaitStores();

function jumpToSelf(core: Core): boolean {
  core.nextPc = core.hart.pc[0];
  if (core.mayBeInterrupted) core.suspend('asleep');
  else if (core.order()) core.environment.outside.halted(core);
  else return false;
  return true;
}

/** Leaves rd in `core.result`, and changes `core.nextPc` if it jumps. Returns false if it did not complete. */
export function executeSystem(core: Core, op: Op, fetched: number, rs1: number): boolean {
  if (op === Op.Illegal) return illegal(core, fetched);
  if (op < Op.Csrrw ? !core.serialize() : !core.awaitRetirement()) return false;
  switch (op) {
    case Op.Mark:
      if (!core.order()) return false;
      core.environment.region.mark(fetched === Mark.Begin);
      return true;
    case Op.FenceI:
      core.fetcher.invalidate();
      return true;
    case Op.Ecall:
      // With no trap handler to take it, the call is meant for the host.
      if (handlerOf(core.hart) !== 0) return core.raise(Cause.EnvironmentCall, 0);
      return core.order() && core.environment.outside.call(core, 'ecall', 0);
    case Op.Ebreak:
      return breakpoint(core, fetched);
    case Op.Mret:
      core.nextPc = leaveTrap(core.hart);
      return true;
    case Op.Wfi:
      core.suspend('asleep');
      return true;
    case Op.JumpToSelf:
      return jumpToSelf(core);
    default:
      return accessCsr(core, op, fetched, rs1);
  }
}
