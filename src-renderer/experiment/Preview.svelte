<!-- @component The draft as the lab understands it. -->
<script lang="ts">
  import { formatSize, plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import MachineDiagram from '../diagram/MachineDiagram.svelte';
  import { unitsOf } from '../diagram/units.ts';
  import { protectionTitle } from '../shell/catalogue.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();
  const { experiment } = $derived(wizard);
</script>

<Panel
  title="This experiment"
  note={wizard.isStale && experiment ? 'As it last stood with valid settings' : ''}
>
  {#if experiment}
    {@const { machine, workload, schemes, faults } = experiment}
    <div class="diagram stack"><MachineDiagram {machine} /></div>
    <dl>
      <dt>Machine</dt>
      <dd>
        {plural(machine.cores, `${machine.core.model} core`)}, {machine.consistency.toUpperCase()}, {formatSize(
          machine.memory.size,
        )} of memory
      </dd>
      <dt>Each core</dt>
      <dd>
        {unitsOf(machine)
          .map(({ name, capacity }) => `${name} ${capacity}`.replaceAll(' ', '\u00a0'))
          .join(', ')}
      </dd>
      <dt>Program</dt>
      <dd>{'elf' in workload ? workload.elf : `${workload.name}, ${workload.size}`}</dd>
      <dt>Protection</dt>
      <dd>{protectionTitle(schemes.map(({ id }) => id))}</dd>
      <dt>Faults</dt>
      <dd>{faults.length > 0 ? plural(faults.length, 'scripted fault') : 'None scripted'}</dd>
    </dl>
  {:else}
    <p class="muted">The machine is drawn here once its settings are valid.</p>
  {/if}
</Panel>

<style>
  .diagram {
    height: 52vh;
    min-height: 240px;
  }
  dl {
    display: grid;
    grid-template-columns: auto 1fr;
    gap: var(--space-2) var(--space-4);
    padding-top: var(--space-3);
    border-top: var(--rule);
    overflow-wrap: anywhere;
  }
  dt {
    color: var(--muted);
  }
</style>
