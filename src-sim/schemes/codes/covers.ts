import type { Cover } from '../covers.ts';
import { PROTECTED_ARRAYS } from './coded-array.ts';

/** A code covers up to `flips` flipped bits in a word of each array that it is given, and of its own check bits. */
export function coversOfCode(
  id: string,
  { arrays, word }: { arrays: readonly string[]; word: string },
  does: Cover['does'],
  flips: number,
): Cover[] {
  const common = { does, perWord: { bits: Number(word), flips }, isPermanentToo: true };
  const ofArrays = PROTECTED_ARRAYS.options.map(({ value }) => ({
    ...common,
    sites: [value],
    needs: [
      !arrays.includes(value) && {
        reason: 'is not set to protect that array',
        fix: { [`schemes.${id}.arrays`]: [...arrays, value] },
      },
    ],
  }));
  return [...ofArrays, { ...common, sites: [`${id}.*`] }];
}
