<!-- @component Names the runs of a saved comparison that have been deleted, and offers to restore them. -->
<script lang="ts">
  import { TriangleAlert, Undo2 } from '@lucide/svelte';
  import type { SavedComparison } from '../../src-main/lab/api.ts';
  import { listed, plural } from '../../src-sim/text.ts';
  import { lab } from '../lab.svelte.ts';
  import { goTo, linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { addressOf, hasLostBaseline } from './saved.ts';

  /** `isShown` is false where the runs that are left are not compared under it. */
  let { saved, isShown }: { saved: SavedComparison; isShown: boolean } = $props();

  const restorable = $derived(saved.lost.filter(({ name }) => name !== null));
  const text = $derived.by(() => {
    const erased = saved.missing - restorable.length;
    const names = [
      ...restorable.map(({ name }) => `"${name}"`),
      ...(erased > 0 ? [`${plural(erased, 'run')} that can no longer be restored`] : []),
    ];
    const loss = `Deleted since this comparison was saved: ${listed(names, 'and')}.`;
    return hasLostBaseline(saved)
      ? `The baseline was deleted, and the overheads would be different against another run. ${loss}`
      : loss;
  });

  async function restore(): Promise<void> {
    const { name } = saved;
    await lab.restoreRuns(restorable.map(({ id }) => id));
    const restored = (await lab.comparisons()).find((one) => one.name === name);
    goTo('compare', ...(restored ? addressOf(restored) : []));
  }
</script>

<div class="callout warning" role="alert">
  <TriangleAlert />
  <p class="grow">{text}</p>
  {#if !isShown && saved.ids.length > 0}
    <a class="button" href={linkTo('compare', ...saved.ids)}>
      {hasLostBaseline(saved) ? 'Compare the rest, with a new baseline' : 'Compare the rest'}
    </a>
  {/if}
  {#if restorable.length > 0}
    <button class="button primary" onclick={() => attempt(restore)}><Undo2 />Restore</button>
  {/if}
</div>

<style>
  p {
    overflow-wrap: anywhere;
  }
</style>
