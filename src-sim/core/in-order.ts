import { type LatencyClass, latencyClassOf, type Op } from '../isa/operations.ts';
import type { MachineConfig } from '../machine/parameters.ts';

/**
 * The in-order core finishes each instruction before it starts the next, so an operation's timing is one number.
 * The decode cache keeps it beside the instruction; misses and taken branches add to it.
 */
export function inOrderLatency({ core, l1d }: MachineConfig): (op: Op) => number {
  const latencies: Record<LatencyClass, number> = {
    simple: 1,
    multiply: core.multiplyLatency,
    divide: core.divideLatency,
    memory: l1d.latency,
    float: core.floatLatency,
    floatDivide: core.floatDivideLatency,
  };
  return (op) => latencies[latencyClassOf(op)];
}
