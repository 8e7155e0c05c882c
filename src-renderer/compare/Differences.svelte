<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import { declarationsAlong, describeValue, labelAlong } from '../forms/settings.ts';
  import { experimentFields } from '../shell/catalogue.ts';
  import type { Compared } from './Comparison.svelte';
  import { letterOf } from './letters.ts';

  let { compared }: { compared: Compared } = $props();

  const fields = experimentFields();

  /** Declared settings are shown as the wizard shows them, and the rest as an experiment file has them. */
  const rows = $derived(
    compared.differences.map(({ path, values }) => {
      const chain = declarationsAlong(fields, path);
      const parameter = chain.at(-1);
      const describe = (value: string): string =>
        parameter && parameter.kind !== 'group' ? describeValue(parameter, value.split(', ')) : value;
      return {
        label: labelAlong(chain.slice(-2)) || path,
        texts: values.map((value) => (value === null ? '–' : describe(value))),
      };
    }),
  );
</script>

<Panel title="Settings that differ" note={rows.length > 0 ? '' : 'None'} isFlush>
  {#if rows.length > 0}
    <table>
      <thead>
        <tr>
          <th>Setting</th>{#each compared.runs as { id }, index (id)}<th>{letterOf(index)}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as { label, texts }, row (row)}
          <tr>
            <th scope="row" class="muted">{label}</th>
            {#each texts as text, index (index)}<td>{text}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</Panel>
