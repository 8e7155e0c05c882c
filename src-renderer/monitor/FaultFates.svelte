<script lang="ts">
  import type { Fault, FaultRecord } from '../../src-sim/faults/fault.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { sentence } from '../format.ts';

  /** `origin` is what a fault's cycle counts from, unless it says. */
  let { faults, origin }: { faults: FaultRecord[]; origin: Fault['from'] } = $props();
</script>

<Panel title="Faults" isFlush>
  <table>
    <thead>
      <tr>
        <th>Site</th><th class="number">Core</th><th class="number">Due at cycle</th><th class="number">
          Struck at cycle
        </th><th>What happened</th>
      </tr>
    </thead>
    <tbody>
      {#each faults as { fault, struck, note, strikes }, index (index)}
        <tr>
          <td class="mono">{fault.site}</td>
          <td class="number">{fault.core ?? '–'}</td>
          <td class="number">
            {grouped(fault.cycle)}{#if (fault.from ?? origin) === 'region'}<span class="help">
                &nbsp;of the region
              </span>{/if}
          </td>
          <td class="number">{struck === null ? 'never' : grouped(struck)}</td>
          <td>
            {#if strikes > 1}<strong>Struck {grouped(strikes)} times.</strong> The first: {note}.{:else}{sentence(
                note,
              )}{/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
