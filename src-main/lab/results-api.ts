/** The part of the lab's API for keeping, moving and comparing results. This file holds types only. */

/** `state` is the outcome or, where there is none, the status. */
export type SortKey = 'createdAt' | 'name' | 'state' | 'workload' | 'cores' | 'schemes' | 'cycles';

/** What the library can be filtered by. */
export interface Facets {
  states: string[];
  tags: string[];
}
