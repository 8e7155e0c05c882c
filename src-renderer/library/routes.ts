import type { RunKind, RunSummary } from '../../src-main/lab/api.ts';

const SCREEN_OF: Record<RunKind, string[]> = {
  run: ['monitor'],
  campaign: ['campaign'],
  sweep: ['sweep'],
  bench: ['circuits', 'run'],
};

/** Where something that is saved is shown. Spread it into `linkTo` or `goTo`. */
export const routeOf = ({ kind, id }: Pick<RunSummary, 'kind' | 'id'>): string[] => [...SCREEN_OF[kind], id];
