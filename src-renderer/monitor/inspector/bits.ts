/** Reads an entry's bits. Bit b is bit b % 8 of byte b / 8. */
import type { EntryView } from '../../../src-sim/experiments/inspector.ts';
import { hex as hexOf } from '../../../src-sim/text.ts';

export const WORD_BITS = 32;

/** Padded to whole 64-bit words. */
export function bytesOf(hex: string): DataView {
  const bytes = new Uint8Array(8 * Math.ceil(hex.length / 16));
  bytes.set((hex.match(/../g) ?? []).map((pair) => parseInt(pair, 16)));
  return new DataView(bytes.buffer);
}

export const bitAt = (bytes: DataView, bit: number): number => (bytes.getUint8(bit >> 3) >> (bit & 7)) & 1;

/** The entry's first 64 bits at most, as a number is written. */
export function numeralOf(hex: string, width: number): string {
  const digits = Math.ceil(Math.min(width, 64) / 4);
  return `0x${bytesOf(hex).getBigUint64(0, true).toString(16).padStart(digits, '0')}${width > 64 ? '…' : ''}`;
}

/** The values that hold a bit, before and after its flip. The hardware knows no types, so both readings are given. */
export function effectsOf(
  hex: string,
  width: number,
  bit: number,
): { type: string; before: string; after: string }[] {
  const [before, after] = [bytesOf(hex), bytesOf(hex)];
  after.setUint8(bit >> 3, after.getUint8(bit >> 3) ^ (1 << (bit & 7)));
  const readings: Record<string, (bytes: DataView) => number> = {
    integer: (bytes) => bytes.getInt32(4 * (bit >> 5), true),
    ...(width % 64 === 0 && { double: (bytes: DataView) => bytes.getFloat64(8 * (bit >> 6), true) }),
  };
  return Object.entries(readings).map(([type, read]) => {
    const values = [read(before), read(after)];
    const short = values.map((value) => (type === 'double' ? value.toPrecision(6) : String(value)));
    const [from, to] = short[0] === short[1] ? values.map(String) : short;
    return { type, before: from, after: to };
  });
}

/** Of a cache's site: whether a modified line there is the newest copy. */
export const isInnermost = ({ id }: { id: string }): boolean => id.startsWith('l1d.');

/** The symbol at one byte of a line or block, such as `table+0x7`. */
export function symbolAt({ address = 0, holds = [] }: EntryView, byte: number): string | undefined {
  const symbol = holds.findLast((one) => one.address <= address + byte);
  const offset = symbol ? address + byte - symbol.address : Infinity;
  if (!symbol || offset >= symbol.size) return undefined;
  return offset === 0 ? symbol.name : `${symbol.name}+${hexOf(offset, 1)}`;
}
