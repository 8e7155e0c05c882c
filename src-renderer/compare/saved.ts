import type { SavedComparison } from '../../src-main/lab/api.ts';

export const hasLostBaseline = ({ savedIds, lost }: SavedComparison): boolean =>
  lost.some(({ id }) => id === savedIds[0]);

/** The runs in its address. A deleted baseline stays there, so that no other run takes its place unasked. */
export const addressOf = (saved: SavedComparison): string[] =>
  hasLostBaseline(saved) ? saved.savedIds : saved.ids;

/** The saved comparison that an address stands for, if any. One that has all its runs is preferred. */
export const savedAs = (all: SavedComparison[] | undefined, ids: string[]): SavedComparison | undefined =>
  all
    ?.toSorted((a, b) => a.missing - b.missing)
    .find(
      (one) => ids.length > 0 && [addressOf(one), one.savedIds].some((some) => some.join() === ids.join()),
    );
