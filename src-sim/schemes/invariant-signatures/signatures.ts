/** The arithmetic of both signatures, modulo 2^64 (sections 5 and 6). */
import type { Settings } from './settings.ts';

export const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);

export function constantOf(block: number, kind: Settings['constant']): bigint {
  return kind === 'address' ? BigInt(block >>> 0) : (BigInt(block >>> 0) << 32n) | BigInt(~block >>> 0);
}

/** W: the address, the requester, its own number for the request, and the type or 0. */
export function wordOf(block: number, requester: number, id: number, type = 0): bigint {
  return (BigInt(block >>> 0) << 32n) | BigInt(((requester << 24) | ((id & 0xffff) << 8) | type) >>> 0);
}

export const UPDATES: Record<Settings['update'], (signature: bigint, word: bigint) => bigint> = {
  'address-sum': (signature, word) => wrap(signature + (word >> 32n)),
  'word-sum': (signature, word) => wrap(signature + word),
  'double-add': (signature, word) => wrap(2n * signature + word),
  'rotate-xor': (signature, word) => (wrap(signature << 1n) | (signature >> 63n)) ^ word,
};
