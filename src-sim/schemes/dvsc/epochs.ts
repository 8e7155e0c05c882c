/** What a cache tells a home of its epochs, and the hash that goes with them. */

export const enum Inform {
  Epoch,
  Open,
  Closed,
}

/** The words of a report. */
export const enum Part {
  Block,
  /** An `Inform`, with `Exclusive` added for that type, and the sender above both. */
  Kind,
  Start,
  End,
  /** That at the start, and above it the final one. */
  Hashes,
  Words,
}

export const enum Kind {
  InformMask = 3,
  Exclusive = 4,
}

export const NODE_SHIFT = 3;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0);
  return crc;
});

/** With the polynomial 0x8005, from 0, unreflected. */
export function crc16(bytes: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < bytes.length; i++) crc = ((crc << 8) & 0xffff) ^ CRC_TABLE[(crc >> 8) ^ bytes[i]];
  return crc;
}

/**
 * Epochs sort by their start, Exclusive ones first. A Closed sorts by its end, ahead of both; but if its epoch began in
 * that same tick, right after its own Open.
 */
export function keyOf(report: Int32Array): number {
  const rank = report[Part.Kind] & Kind.Exclusive ? 1 : 3;
  if ((report[Part.Kind] & Kind.InformMask) !== Inform.Closed) return 5 * (report[Part.Start] >>> 0) + rank;
  return 5 * (report[Part.End] >>> 0) + (report[Part.Start] === report[Part.End] ? rank + 1 : 0);
}
