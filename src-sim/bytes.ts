/** Bytes that need not be text, for JSON and for people. */
import { decodeText, encodeText } from './text.ts';

const HEX_DIGITS = encodeText('0123456789abcdef');
const BASE64_DIGITS = encodeText('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = 0x3d;

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function hexOf(bytes: Uint8Array): string {
  const digits = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < bytes.length; i++) {
    digits[2 * i] = HEX_DIGITS[bytes[i] >> 4];
    digits[2 * i + 1] = HEX_DIGITS[bytes[i] & 15];
  }
  return decodeText(digits);
}

/** Node 20, which a cluster may have, lacks `Uint8Array.toBase64`. */
export function base64Of(bytes: Uint8Array): string {
  const digits = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let from = 0, to = 0; from < bytes.length; from += 3) {
    const group = (bytes[from] << 16) | ((bytes[from + 1] ?? 0) << 8) | (bytes[from + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) digits[to++] = BASE64_DIGITS[(group >> shift) & 63];
  }
  return decodeText(digits.fill(PADDING, Math.ceil((4 * bytes.length) / 3)));
}

/** The text of a line. In one that is not UTF-8, each byte beyond ASCII is written as in `\xff`, so that no two look alike. */
export function readable(line: Uint8Array, longest = Infinity): string {
  if (isUtf8(line)) return decodeText(line.subarray(0, 4 * longest)).slice(0, longest);
  const shown = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : `\\x${byte.toString(16)}`;
  return Array.from(line.subarray(0, longest), shown).join('').slice(0, longest);
}
