<!-- @component Every declared statistic that some column counted. Later columns also show their change from the first. -->
<script lang="ts">
  import { grouped } from '../../src-sim/text.ts';
  import { change } from '../format.ts';
  import { catalogue } from '../shell/catalogue.ts';

  let { columns }: { columns: { title: string; stats: Record<string, number | undefined> }[] } = $props();

  const counted = $derived(
    catalogue.statistics.filter(({ name }) => columns.some(({ stats }) => name in stats)),
  );
</script>

<table>
  <thead>
    <tr>
      <th>Statistic</th>
      {#each columns as { title }, index (index)}<th class="number">{title}</th>{/each}
      <th>Unit</th>
      <th>Meaning</th>
    </tr>
  </thead>
  <tbody>
    {#each counted as statistic (statistic)}
      {@const baseline = columns[0].stats[statistic.name]}
      <tr>
        <th scope="row">{statistic.label}</th>
        {#each columns as { stats }, index (index)}
          {@const value = stats[statistic.name]}
          <td class="number">
            {#if baseline && value !== undefined && value !== baseline}
              <span class="help">({change(value / baseline - 1)})</span>
            {/if}
            {value === undefined ? '–' : grouped(value)}
          </td>
        {/each}
        <td class="muted">{statistic.unit}</td>
        <td class="help">{statistic.help}</td>
      </tr>
    {/each}
  </tbody>
</table>
