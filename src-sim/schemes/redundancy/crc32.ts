const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb8_8320 : 0);
  return crc;
});

export const CRC_START = -1;

/** One more little-endian word in an IEEE CRC-32, which lacks only the final inversion. */
export function crc32(crc: number, word: number): number {
  crc ^= word;
  for (let byte = 0; byte < 4; byte++) crc = (crc >>> 8) ^ TABLE[crc & 0xff];
  return crc;
}

export function crc32Of(crc: number, words: Int32Array): number {
  for (let i = 0; i < words.length; i++) crc = crc32(crc, words[i]);
  return crc;
}
