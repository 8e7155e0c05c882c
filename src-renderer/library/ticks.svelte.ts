import { SvelteMap } from 'svelte/reactivity';
import type { RunSummary } from '../../src-main/lab/api.ts';
import { live } from '../campaign/live.svelte.ts';
import { lab } from '../lab.svelte.ts';
import { isFiltered, queryOf } from './view.svelte.ts';

/**
 * The rows that are ticked in the library. A tick outlives a search, so that runs can be gathered from several, but
 * it counts only while its row is in the list. Make it while a component is being set up.
 */
export class Ticks {
  readonly all = new SvelteMap<string, RunSummary>();
  private readonly unlisted = live(
    () => this.findUnlisted(),
    () => false,
  );
  /** Those whose rows the search and the filters leave in the list. */
  readonly listed = $derived([...this.all.values()].filter(({ id }) => !this.unlisted.value?.[id]));

  /** As `listed`, which can be a moment behind what was typed. */
  async listedNow(): Promise<RunSummary[]> {
    return (await lab.listRuns({ ...queryOf(), among: [...this.all.keys()] })).runs;
  }

  private async findUnlisted(): Promise<Record<string, boolean>> {
    if (!isFiltered() || this.all.size === 0) return {};
    const ticked = [...this.all.keys()];
    const listed = Object.groupBy(await this.listedNow(), ({ id }) => id);
    return Object.fromEntries(ticked.map((id) => [id, !listed[id]]));
  }
}
