<script lang="ts">
  import type { SweepView } from '../../src-main/lab/api.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { change, percent } from '../format.ts';
  import { titleOf } from './titles.ts';

  let { means }: { means: SweepView['overSeeds'] } = $props();

  const paths = $derived([...new Set(means.flatMap(({ settings }) => Object.keys(settings)))]);
</script>

<Panel
  title="Over the seeds"
  note="Means with 95% intervals. An overhead whose interval spans zero may be only a change of interleaving."
  isFlush
>
  <table>
    <thead>
      <tr>
        {#each paths as path (path)}<th>{titleOf(path)}</th>{/each}
        <th class="number">Seeds</th><th class="number">Cycles</th><th class="number">Overhead</th>
      </tr>
    </thead>
    <tbody>
      {#each means as { settings, seeds, cycles, overhead }, index (index)}
        <tr>
          {#each paths as path (path)}<td>{settings[path] ?? '–'}</td>{/each}
          <td class="number">{seeds}</td>
          <td class="number">
            {grouped(cycles.value)} <span class="help">± {grouped(cycles.high - cycles.value)}</span>
          </td>
          <td class="number">
            {#if overhead}{change(overhead.value)}
              <span class="help">± {percent(overhead.high - overhead.value, 2)}</span>{:else}–{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
