/** A scheme's own circuits around a cache's tags. */
export interface TagLogic {
  /** The slot that a lookup answers with, or -1. */
  match(address: number): number;
  /** Picks the slot for a new line, and has `empty` push the old one out. */
  refill(address: number, empty: (slot: number) => void): number;
  /** A line is put in place. Returns the cycles by which its refill had held up the request. */
  installed(): number;
  /** Whether a slot may be replaced. */
  isUsable(slot: number): boolean;
  /** Whether a hit would leave no trace in it, and so may take a shortcut. */
  isQuiet(): boolean;
}
