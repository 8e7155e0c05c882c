<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import type { SavedComparison } from '../../src-main/lab/api.ts';
  import { plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt, toasts } from '../shell/toasts.svelte.ts';
  import { addressOf, hasLostBaseline } from './saved.ts';

  let { saved, onchange }: { saved: SavedComparison[]; onchange(): Promise<void> } = $props();

  async function remove(comparison: SavedComparison): Promise<void> {
    await lab.deleteComparison(comparison.name);
    toasts.show({
      text: `Deleted the comparison "${comparison.name}". Its runs are not affected.`,
      action: { label: 'Undo', run: () => lab.restoreComparison(comparison).then(onchange) },
    });
    await onchange();
  }
</script>

<Panel title="Saved comparisons" isFlush>
  <table>
    <tbody>
      {#each saved as comparison (comparison.name)}
        {@const { name, ids, missing, savedAt } = comparison}
        <tr>
          <th scope="row"><a href={linkTo('compare', ...addressOf(comparison))}>{name}</a></th>
          <td>
            {plural(ids.length, 'run')}{missing > 0
              ? `, without ${missing} since deleted`
              : ''}{#if hasLostBaseline(comparison)}<strong class="problem">
                , including its baseline
              </strong>{/if}
          </td>
          <td class="help">{moment(savedAt)}</td>
          <td>
            <button
              class="button quiet"
              aria-label="Delete {name}"
              onclick={() => attempt(() => remove(comparison))}
            >
              <Trash2 />
            </button>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  th {
    width: 100%;
    overflow-wrap: anywhere;
  }
  td {
    padding-block: 2px;
    white-space: nowrap;
  }
</style>
