/**
 * Sees every use that the simulator makes of an array's bits, including those that go around watchers. A campaign's
 * census sets one to learn when a flipped bit could matter. Bit ranges run from `from` up to, and not including, `to`.
 */
export interface Tracer {
  /** The values of these bits may affect what happens next. */
  used(entry: number, from: number, to: number): void;
  /** These bits get new values that do not depend on their old ones. */
  replaced(entry: number, from: number, to: number): void;
  /** As `used` and `replaced`, for a line or block that is moved as a whole. */
  copiedOut(entry: number, from: number, to: number): void;
  copiedIn(entry: number, from: number, to: number): void;
  /** As `used`, for every bit of the entries from `first` up to `end`. */
  usedEntries(first: number, end: number): void;
  replacedAll(): void;
}

const nothing = (): void => undefined;

/** A tracer that does nothing, to build others from. */
export const DEAF_TRACER: Tracer = {
  used: nothing,
  replaced: nothing,
  copiedOut: nothing,
  copiedIn: nothing,
  usedEntries: nothing,
  replacedAll: nothing,
};
