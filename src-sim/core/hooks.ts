import type { StallCause } from './statistics.ts';

/** What schemes can be told of by the cores. */
export interface CoreHooks {
  /**
   * The current instruction might not go the same way again, given the same loads: it calls the host, reads a clock or a
   * device, takes an interrupt, or gives up half done.
   */
  contact?(core: number): void;
  /** An `amoadd` has found `old` at an address. */
  added?(core: number, address: number, old: number): void;
  /** The current instruction stalls from `time` on. A core that is blocked or dead does so for infinite `cycles`. */
  stalled?(core: number, cause: StallCause, time: number, cycles: number): void;
}
