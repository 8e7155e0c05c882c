/** What an instruction is in the skeleton. */
export const enum Part {
  Kept,
  /** A load whose value becomes an address, and is always waited for. */
  AddressLoad,
  Omitted,
  Prefetch,
  /** A store that is left out, and drops its L0 line. */
  Invalidate,
  // The rest are conditional branches that the lead does not compute.
  Fixed,
  /** The markers BDC, BUF and BUT. */
  DontCare,
  UntilFallThrough,
  UntilTaken,
}
