import { Op, Resource, resourceOf } from '../isa/operations.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import type { StallCause } from './statistics.ts';

/** What a core model adds to the meaning of instructions. All of it concerns the current instruction. */
export interface Timing {
  /** The cycle up to which the core's cycles have been given causes. */
  readonly booked: number;
  /** The core's clock is about to jump by `cycles`. */
  charge(cause: StallCause, cycles: number): void;
  /** Books a finished stretch of instructions. */
  account(elapsed: number, retired: number, branchCycles: number): void;
  /** Retires all earlier instructions, and returns the cycle at which that is done. */
  drain(): number;
  /** The cycle at which an access reaches the cache. */
  accessTime(isWrite: boolean): number;
  /** The access uses this slot of the L1, or -1 if the store buffer stands in for it. */
  accessed(slot: number): void;
  /** Something else than the cache serves the access, at `time`. */
  served(time: number): void;
  /** The store buffer has given the load some of its bytes. */
  forwarded(): void;
  /** The first cycle at which a store could leave the store buffer. */
  commitTime(): number;
}

/** Cycles from an operation's start to its result, if it does not miss. The decode cache keeps them. */
export function latencies({ core, l1d }: MachineConfig): (op: Op) => number {
  const byResource: Record<Resource, number> = {
    [Resource.Alu]: 1,
    [Resource.Multiplier]: core.multiplyLatency,
    [Resource.Divider]: core.divideLatency,
    [Resource.Memory]: l1d.latency,
    [Resource.FloatAdder]: core.floatLatency,
    [Resource.FloatMultiplier]: core.floatMultiplyLatency,
    [Resource.FloatDivider]: core.floatDivideLatency,
  };
  return (op) =>
    op === Op.Fsqrt ? core.squareRootLatency : op > Op.FcvtFromUint ? 1 : byResource[resourceOf(op)];
}
