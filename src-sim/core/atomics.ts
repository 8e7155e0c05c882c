import { Op } from '../isa/operations.ts';
import { Cause } from '../isa/traps.ts';
import type { Core } from './core.ts';

/** What an atomic other than `lr.w` leaves in memory. */
export function combine(op: Op, old: number, operand: number): number {
  switch (op) {
    case Op.AmoAdd:
      return old + operand;
    case Op.AmoXor:
      return old ^ operand;
    case Op.AmoAnd:
      return old & operand;
    case Op.AmoOr:
      return old | operand;
    case Op.AmoMin:
      return Math.min(old, operand);
    case Op.AmoMax:
      return Math.max(old, operand);
    case Op.AmoMinu:
      return Math.min(old >>> 0, operand >>> 0);
    case Op.AmoMaxu:
      return Math.max(old >>> 0, operand >>> 0);
    default:
      return operand;
  }
}

/** The A extension. Each instruction waits for all before it, gets the line writable and acts on it at once. Leaves rd in `core.result`. */
export function executeAtomic(core: Core, op: Op, address: number, operand: number): boolean {
  const { route } = core.data;
  if (address & 3) return core.raise(op === Op.Lr ? Cause.LoadMisaligned : Cause.StoreMisaligned, address);
  if (!core.serialize()) return false;
  core.hasChangedMemory = true;
  return route ? route.atomic(op, address, operand) : performAtomic(core, op, address, operand);
}

export function performAtomic(core: Core, op: Op, address: number, operand: number): boolean {
  const { data } = core;
  const { extras } = core.hart;
  core.hasChangedMemory = false;
  if (op === Op.Sc && extras.reservation !== address) {
    extras.reservation = null;
    data.reservations.failed(core.now());
    core.result = 1;
    return true;
  }
  const slot = data.acquire(address, true, op === Op.Lr ? Cause.LoadFault : Cause.StoreFault);
  if (slot < 0) return false;
  const old = op === Op.Sc ? 0 : data.readWord(slot, address);
  if (op === Op.Lr) {
    extras.reservation = address;
    data.reservations.reserved();
    if (core.isOrdering) data.hold(address);
  } else {
    const value = combine(op, old, operand) | 0;
    if (op === Op.Sc) {
      extras.reservation = null;
      data.reservations.succeeded();
    }
    core.hasChangedMemory = op === Op.Sc || value !== old;
    data.writeWord(slot, address, value);
    if (op === Op.AmoAdd) core.environment.hooks.added?.(core.id, address, old);
  }
  core.result = old;
  return true;
}
