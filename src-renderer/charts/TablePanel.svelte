<script lang="ts">
  import type { Snippet } from 'svelte';
  import Panel from '../components/Panel.svelte';
  import Amount from './Amount.svelte';
  import type { Table } from './table.ts';

  let { table, actions }: { table: Table; actions?: Snippet } = $props();
  const { title, note, columns, firstNumber, rows } = $derived(table);
</script>

<Panel {title} {note} {actions} isFlush>
  {#if rows.length > 0}
    <!-- A wide table scrolls, so the keyboard must be able to reach it. -->
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <div tabindex="0" role="group" aria-label="Table: {title}">
      <table>
        <thead>
          <tr>
            {#each columns as column, index (index)}<th class:right={index >= firstNumber}>
                {column}
              </th>{/each}
          </tr>
        </thead>
        <tbody>
          {#each rows as row, place (place)}
            <tr>
              {#each row as cell, index (index)}
                <td class:number={index >= firstNumber}>
                  {#if typeof cell === 'string'}{cell}{:else}<Amount of={cell} />{/if}
                </td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {/if}
</Panel>

<style>
  div {
    overflow-x: auto;
    outline-offset: -2px;
  }
  td {
    line-height: 1.3;
  }
  .right {
    text-align: right;
  }
</style>
