import type { Op } from '../isa/operations.ts';
import type { Cause } from '../isa/traps.ts';

/** What `Supervisor.issue` returns for an instruction that must give up. */
export const GIVE_UP = -1;
/** Less some cycles: the instruction does not run, and after those the core goes on at the hart's pc. */
export const DIVERTED = -2;

/** A scheme's say in every instruction of one core. It acts through that core's `Pipeline`. */
export interface Supervisor {
  /** Before an instruction: 0 lets it run. Else it issues again, after the cycles that `Pipeline.until` gave or a wait. */
  issue(entry: number, pc: number): number;
  /** Its result is in its register. `address` is what it accessed, and `cycles` pass before the next can start. */
  commit(nextPc: number, address: number, cycles: number): void;
  /** Whether a trap is taken now. The core takes no interrupt unless it is told to. */
  traps(cause: Cause, value: number): boolean;
  /** The pc is now the handler's. */
  trapped(cause: Cause, value: number): void;
}

/**
 * Where a core's loads come from and its stores go, in place of its store buffer and cache. The bytes are in the
 * pipeline's `staged`. Each returns false if the instruction must give up.
 */
export interface DataRoute {
  load(address: number, size: number): boolean;
  store(address: number, size: number): boolean;
  /** Leaves rd with `Pipeline.answer`. */
  atomic(op: Op, address: number, operand: number): boolean;
}
