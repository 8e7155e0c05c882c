import type { Cache } from './cache.ts';
import type { Leg } from './legs.ts';
import type { LineState } from './protocol.ts';

/**
 * Where schemes meet the memory system. A line is a slot of one of a core's coherent caches, the outermost private
 * level. A gate returns 0 to let something pass, or the cycles after which it is tried again.
 */
export interface MemoryHooks {
  /** A gate before a request leaves a core. */
  admit?(core: number, block: number, isWrite: boolean, time: number, isFetch: boolean): number;
  /** A gate before a load or store uses a line. The L1's `guard` says which accesses come here. */
  access?(core: number, cache: Cache, slot: number, isWrite: boolean, time: number): number;
  /** An access that the L1's `guard` let through has used or left these bytes, which lie in one line. */
  performed?(
    core: number,
    address: number,
    bytes: Uint8Array,
    at: number,
    length: number,
    isWrite: boolean,
  ): void;
  /** Before a line with the newest bytes takes a lower state. `cause` is the request or recall, if there is one. */
  leaving?(core: number, cache: Cache, slot: number, next: LineState, cause?: Leg): void;
  /** A miss is complete, and its line is in place from the cache's `readyAt` on. */
  filled?(core: number, cache: Cache, slot: number, previous: LineState): void;
  /** Whether a leg is discarded before it enters the network. */
  withholds?(leg: Leg): boolean;
  sent?(leg: Leg): void;
  /** A broadcast is about to reach its destinations. */
  broadcast?(leg: Leg): void;
  /** Before a leg is acted on. It may add to the leg's time, or return true to discard it. */
  received?(leg: Leg): boolean | void;
  handled?(leg: Leg): void;
  /** Serves a miss in place of the protocol, and returns the front cache's slot; -1 blocks the core. */
  serve?(core: number, block: number, held: number, isWrite: boolean, time: number): number | undefined;
  /** Serves an instruction miss in place of the L2 and the protocol, and returns when `words` arrive. */
  fetch?(core: number, block: number, words: Int32Array, time: number): number | undefined;
}
