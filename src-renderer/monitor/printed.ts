/** A run's console output, for the screen. */
import { readable } from '../../src-sim/bytes.ts';
import type { Printed } from '../../src-sim/experiments/result.ts';

/** Beyond this many characters of Base64, spelling out each byte would stall the page. */
const LONGEST_SPELT = 4 << 20;

function fromLatin1(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export const bytesOf = (base64: string): Uint8Array<ArrayBuffer> => fromLatin1(atob(base64));

/** Bytes that are not UTF-8 are spelt out, so that different outputs look different. */
export function shownOutput({ output, outputBase64 }: Printed): string {
  if (outputBase64 === undefined || outputBase64.length > LONGEST_SPELT) return output;
  return atob(outputBase64).replace(/[^\n]+/g, (line) => readable(fromLatin1(line)));
}

export const isSameOutput = (one: Printed, other: Printed): boolean =>
  one.output === other.output && one.outputBase64 === other.outputBase64;
