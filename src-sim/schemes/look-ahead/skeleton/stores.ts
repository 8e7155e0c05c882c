/** A store that may be worth keeping: how often it ran, and its short instances that feed selected loads. */
export interface Candidate<Name> {
  store: Name;
  total: number;
  short: number;
}

/** Short instances may be lost for one in this many of the profile's instructions. */
const BUDGET = 10_000;

/** Step 2 of the thesis's section 4.3.1, in descending order of cost over benefit. */
export function candidateStores<Name>(
  shortInstances: Iterable<[Name, Map<Name, number>]>,
  executions: (store: Name) => number,
  isSelected: (load: Name) => boolean,
): Candidate<Name>[] {
  return [...shortInstances]
    .map(([store, readers]) => ({
      store,
      total: executions(store),
      short: [...readers].reduce((sum, [load, count]) => sum + (isSelected(load) ? count : 0), 0),
    }))
    .filter(({ short }) => short > 0)
    .sort((a, b) => b.total / b.short - a.total / a.short);
}

/** Step 3: those that are left when the least profitable have been dropped. */
export function trimStores<Name>(candidates: Candidate<Name>[], instructions: number): Candidate<Name>[] {
  let lost = 0;
  return candidates.filter(({ short }) => (lost += short) > instructions / BUDGET);
}
