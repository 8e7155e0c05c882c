/** A load or store as it is reported. `data` has one value for each byte: the byte itself, or its hash. */
export interface Inform {
  time: number;
  isStore: boolean;
  address: number;
  data: number[];
}

/** An Inform must fit in a message whatever its data. */
export const LONGEST_INFORM = 32;

/** Folds a byte to its low `bits` with XOR. */
export function fold(byte: number, bits: number): number {
  for (let half = 4; half >= bits; half >>= 1) byte = (byte ^ (byte >> half)) & ((1 << half) - 1);
  return byte;
}

/**
 * Merges an access into the Informs of a log from `first` on (section 4.4), and returns whether it could. Only the newest
 * Inform that touches its bytes may absorb it. `data` holds its `length` values.
 */
export function combine(
  log: Inform[],
  first: number,
  access: Inform,
  length: number,
  blockSize: number,
): boolean {
  const { address, data, isStore } = access;
  for (let place = log.length - 1; place >= first; place--) {
    const earlier = log[place];
    const offset = (address - earlier.address) | 0;
    if (offset >= earlier.data.length || offset + length <= 0) continue;
    if (offset < 0 || offset + length > earlier.data.length) break;
    let isSame = true;
    for (let i = 0; i < length; i++) {
      if (isStore && earlier.isStore) earlier.data[offset + i] = data[i];
      isSame &&= earlier.data[offset + i] === data[i];
    }
    if (isSame) return true;
    break;
  }
  const last = log.length > first ? log[log.length - 1] : undefined;
  if (last?.isStore !== isStore || last.time !== access.time || last.data.length + length > LONGEST_INFORM)
    return false;
  if (((last.address + last.data.length) | 0) !== address || (address & (blockSize - 1)) === 0) return false;
  for (let i = 0; i < length; i++) last.data.push(data[i]);
  return true;
}
