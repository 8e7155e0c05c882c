/** State history signatures (SHS), and the dataflow and control signature (DCS) that sums them up (section 3.2). */

export const SIGNATURE_BITS = 5;
const VALUES = 1 << SIGNATURE_BITS;
/** x^5 + x^2 + 1. */
const POLYNOMIAL = 0b100101;
export const CRC_START = 31;

/** 0 to 31 are the integer registers, and 32 to 63 the floating-point ones. */
export const enum Location {
  None = -1,
  Pc = 64,
  Memory = 65,
  Count = 66,
}

/** Where an instruction's history comes from, and where it goes. */
export interface Dataflow {
  /** The CRC of its word with the register fields zeroed. */
  seed: number;
  first: number;
  second: number;
  third: number;
  /** A register; 0 if it writes none. */
  destination: number;
  sink: Location;
}

/** Continues a CRC over the low `bits` of a value, the most significant first. */
export function crc(state: number, value: number, bits: number): number {
  for (let bit = bits - 1; bit >= 0; bit--) {
    state = (state << 1) ^ (((value >>> bit) & 1) << SIGNATURE_BITS);
    if (state & VALUES) state ^= POLYNOMIAL;
  }
  return state;
}

/** `STEP[state ^ signature]` continues a CRC over a signature. */
const STEP = Uint8Array.from({ length: VALUES }, (_, value) => crc(0, value, SIGNATURE_BITS));

/** In lexicographic order. */
function permutationsOf(items: number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) =>
    permutationsOf(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

const PERMUTATIONS = permutationsOf([0, 1, 2, 3, 4]);
const permuted = (location: number, value: number): number =>
  PERMUTATIONS[location].reduce((sum, from, to) => sum | (((value >> from) & 1) << to), 0);

const INITIAL = Uint8Array.from({ length: Location.Count }, (_, at) => (at < Location.Pc ? at % VALUES : 0));
const EMPTY_DCS = INITIAL.reduce((sum, value, location) => sum ^ permuted(location, value), 0);
/** For each location and signature: how the DCS differs from that of an empty block. */
const CHANGE = Uint8Array.from({ length: Location.Count * VALUES }, (_, index) => {
  const location = index >> SIGNATURE_BITS;
  return permuted(location, (index % VALUES) ^ INITIAL[location]);
});

export class Histories {
  /** A bit for each integer and floating-point register whose signature may have left its initial value. */
  private integers = 0;
  private floats = 0;

  constructor(readonly signatures: Uint8Array = new Uint8Array(Location.Count)) {
    signatures.set(INITIAL);
  }

  /** Returns the instruction's own history. */
  record({ seed, first, second, third, destination, sink }: Dataflow): number {
    const { signatures } = this;
    let history = seed;
    if (first >= 0) history = STEP[history ^ signatures[first]];
    if (second >= 0) history = STEP[history ^ signatures[second]];
    if (third >= 0) history = STEP[history ^ signatures[third]];
    if (destination !== 0) {
      signatures[destination] = history;
      if (destination < 32) this.integers |= 1 << destination;
      else this.floats |= 1 << destination;
    }
    if (sink === Location.Pc) signatures[sink] = history;
    else if (sink === Location.Memory) signatures[sink] = STEP[history ^ signatures[sink]];
    return history;
  }

  /** Ends a block: returns its DCS, and resets every signature. */
  close(): number {
    let dcs = EMPTY_DCS ^ this.reset(Location.Pc) ^ this.reset(Location.Memory);
    for (let left = this.integers; left !== 0; left &= left - 1)
      dcs ^= this.reset(31 - Math.clz32(left & -left));
    for (let left = this.floats; left !== 0; left &= left - 1)
      dcs ^= this.reset(63 - Math.clz32(left & -left));
    this.integers = this.floats = 0;
    return dcs;
  }

  /** The signatures may have been changed from outside. */
  touchAll(): void {
    this.integers = this.floats = -1;
  }

  private reset(location: number): number {
    const change = CHANGE[(location << SIGNATURE_BITS) | this.signatures[location]];
    this.signatures[location] = INITIAL[location];
    return change;
  }
}
