import { byEffort, seedAt } from './effort.ts';

export const HARMFUL = ['sdc', 'crash', 'hang'];

const MOST_EXTRA_TRIALS = 30;

/**
 * Runs `trial(seed)` on as many seeds as this tier asks for. A trial returns whether its faults did harm without the
 * protection, since faults that are masked anyway prove nothing. More seeds follow until a quarter of that many have.
 */
export function expectHarmfulTrials(counts, trial) {
  const count = byEffort(counts);
  let harmful = 0;
  for (let index = 0; index < count || harmful < count / 4; index++) {
    if (index >= 2 * count + MOST_EXTRA_TRIALS)
      throw new Error(`Only ${harmful} of ${index} trials did harm without the protection`);
    if (trial(seedAt(index))) harmful++;
  }
}
