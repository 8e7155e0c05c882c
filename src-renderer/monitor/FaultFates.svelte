<script lang="ts">
  import type { FaultRecord } from '../../src-sim/faults/fault.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { sentence } from '../format.ts';

  let { faults }: { faults: FaultRecord[] } = $props();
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
      {#each faults as { fault, struck, note }, index (index)}
        <tr>
          <td class="mono">{fault.site}</td>
          <td class="number">{fault.core ?? '–'}</td>
          <td class="number">{grouped(fault.cycle)}</td>
          <td class="number">{struck === null ? 'never' : grouped(struck)}</td>
          <td>{sentence(note)}</td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
