import type { NetFault } from './net-faults.ts';

/** What is wrong with a unit's hardware. Only the model of that hardware asks, once for each operation. */
export interface Disturbance {
  /** While there are none, words stand in for the netlist. */
  gates(): readonly NetFault[];
  /** May change the result, as low and high words, before it is checked. */
  result(words: Int32Array): void;
}
