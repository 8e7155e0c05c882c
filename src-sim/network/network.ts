import type { Links } from './links.ts';

export interface Delivery {
  /** The cycle at which the last byte arrives. */
  arrival: number;
  /** Cycles spent waiting for busy links. */
  waited: number;
  hops: number;
}

export interface Network {
  readonly links: Links;
  /** Books a message's way from one node to another. The result is valid until the next call. */
  carry(from: number, to: number, bytes: number, departure: number): Delivery;
}
