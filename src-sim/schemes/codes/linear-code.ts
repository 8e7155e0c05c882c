/** A binary linear code, given by the check bits that each data bit feeds: the columns of its parity-check matrix. */
export class LinearCode {
  /** For each byte of a word and each value of that byte, its share of the check bits. */
  private readonly shares: Uint8Array;

  constructor(
    readonly checkBits: number,
    readonly columns: readonly number[],
  ) {
    this.shares = new Uint8Array(256 * Math.ceil(columns.length / 8));
    columns.forEach((column, bit) => {
      for (let value = 0; value < 256; value++) {
        if ((value >> (bit & 7)) & 1) this.shares[256 * (bit >> 3) + value] ^= column;
      }
    });
  }

  /** The check bits of the `length` bytes from `start`. */
  encode(bytes: Uint8Array, start: number, length: number): number {
    let check = 0;
    for (let i = 0; i < length; i++) check ^= this.shares[(i << 8) | bytes[start + i]];
    return check;
  }
}
