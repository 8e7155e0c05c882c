/** Seeded damage to files and data. */
import { byEffort } from './effort.ts';

/** Multiplies the length of each fuzzing test. */
export const FUZZ = byEffort({ quick: 1, soak: 30 });

/** Cut short, or with a stretch dropped, repeated, overwritten or replaced by one of `words`. */
export function mutatedBytes(bytes, { below, pick, word }, words = ['\0']) {
  const at = below(bytes.length);
  const end = at + below(12);
  const [head, stretch, tail] = [bytes.subarray(0, at), bytes.subarray(at, end), bytes.subarray(end)];
  const pieces = pick([
    () => [head],
    () => [head, tail],
    () => [head, stretch, stretch, tail],
    () => [head, Uint8Array.from(stretch, word), tail],
    () => [head, Buffer.from(pick(words)), stretch, tail],
    () => [head, Buffer.from(pick(words)), tail],
  ]);
  return Buffer.concat(pieces());
}

const ODD_VALUES = [
  null,
  '',
  'x',
  '__proto__',
  'constructor',
  0,
  -1,
  1.5,
  2 ** 31,
  1e15,
  true,
  [],
  [[]],
  [null],
  {},
];

/** A copy with one value, at any depth, missing or of another kind. */
export function mutatedData(data, random) {
  const keys = typeof data === 'object' && data !== null ? Object.keys(data) : [];
  if (keys.length === 0 || random.chance(0.1)) return random.pick(ODD_VALUES);
  const [copy, key] = [Array.isArray(data) ? [...data] : { ...data }, random.pick(keys)];
  if (!Array.isArray(copy) && random.chance(0.1)) delete copy[key];
  else copy[key] = mutatedData(copy[key], random);
  return copy;
}
