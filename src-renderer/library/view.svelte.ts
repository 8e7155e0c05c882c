import type { RunKind, RunQuery, SortKey } from '../../src-main/lab/api.ts';

const UNFILTERED = { search: '', kind: '' as RunKind | '', state: '', tag: '' };

/** How the library is filtered and sorted. It outlives the screen, so a person can open a run and come back. */
export const view = $state({ ...UNFILTERED, sort: 'createdAt' as SortKey, isAscending: false });

export const clearFilters = (): void => void Object.assign(view, UNFILTERED);

export const isFiltered = (): boolean => Boolean(view.search.trim() || view.kind || view.state || view.tag);

export function queryOf(): RunQuery {
  const { kind, ...rest } = view;
  return { ...rest, kinds: kind ? [kind] : undefined };
}

export function sortBy(sort: SortKey): void {
  Object.assign(view, { sort, isAscending: view.sort === sort ? !view.isAscending : sort !== 'createdAt' });
}
