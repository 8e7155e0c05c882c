import { shortestArcs } from '../../schemes/look-ahead/skeleton/cuts.ts';
import { candidateStores } from '../../schemes/look-ahead/skeleton/stores.ts';
import { exactClaim, type Findings } from '../study.ts';

/** The thesis's Figure 4.3: each store's executions, and its short instances by load. */
const STORES: Record<string, [number, Record<string, number>]> = {
  S1: [10_000, { L2: 100 }],
  S2: [200_000, { L1: 1000, L2: 50 }],
  S3: [5000, { L3: 40, L4: 60 }],
};

export const exampleStores = (loads: string[]): ReturnType<typeof candidateStores<string>> =>
  candidateStores(
    Object.entries(STORES).map(([store, [, readers]]) => [store, new Map(Object.entries(readers))]),
    (store) => STORES[store][0],
    (load) => loads.includes(load),
  );

/**
 * The measure of Figure 5.4, for blocks of unit time: a block may move up by Dmin - 1 with all that follow it, as long as
 * no more than two run at once. Returns the time slot of each.
 */
function scheduleOf(shortest: ArrayLike<number>): number[] {
  const slots = [0];
  for (let block = 1, sharedUntil = 0; block < shortest.length; block++) {
    const inOrder = slots[block - 1] + 1;
    const slot = Math.min(inOrder, Math.max(inOrder - (shortest[block] - 1), sharedUntil));
    if (slot < inOrder) sharedUntil = Math.max(...slots) + 1;
    slots.push(slot);
  }
  return slots;
}

/** Blocks a to f of Figure 5.4. Each needs the one before it, except d, which needs a. */
export function exampleSchedule(): number[] {
  const arcs = [0, 1, 0, 3, 4].map((from, block) => ({ from, to: block + 1 }));
  return scheduleOf(shortestArcs([0, 1, 2, 3, 4, 5], arcs, 6));
}

export function examples(): Findings {
  const slots = exampleSchedule();
  const short = [['L1'], ['L1', 'L2']].map(
    (loads) => exampleStores(loads).find(({ store }) => store === 'S2')?.short ?? 0,
  );
  return {
    claims: [
      exactClaim(
        {
          claim: 'Short instances of store S2, with load L1 selected and then L2 as well',
          basis: 'computed',
          where: 'Figure 4.3',
        },
        ['1000', '1050'],
        short,
        '',
      ),
      exactClaim(
        { claim: 'Parallelism of the six blocks of the example', basis: 'computed', where: 'Figure 5.4' },
        ['1.5'],
        [slots.length / (Math.max(...slots) + 1)],
        '',
      ),
    ],
    tables: [],
  };
}
