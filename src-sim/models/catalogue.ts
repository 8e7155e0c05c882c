import { readName } from '../declarations/spelling.ts';
import { availability } from './availability.ts';
import { multiBus, tagCosts } from './cache-calculators.ts';
import type { Calculator } from './calculator.ts';
import { coherenceRecalls, coherenceStorage, coherenceTraffic } from './coherence-calculators.ts';

/** In the order of the Models screen. */
export const CALCULATORS: readonly Calculator[] = [
  coherenceTraffic,
  coherenceStorage,
  coherenceRecalls,
  availability,
  multiBus,
  tagCosts,
];

export function calculatorOf(id: unknown): Calculator {
  const ids = CALCULATORS.map((one) => one.id);
  return CALCULATORS[ids.indexOf(readName(id, ids, 'model'))];
}
