<!-- @component The draft as the lab understands it. -->
<script lang="ts">
  import { formatSize, plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import MachineDiagram from '../diagram/MachineDiagram.svelte';
  import { unitsOf } from '../diagram/units.ts';
  import { protectionTitle } from '../shell/catalogue.ts';
  import Estimate from './Estimate.svelte';
  import { baseName } from './file-names.ts';
  import OtherDrafts from './OtherDrafts.svelte';
  import { faultsText, goalText, sizeText } from './summary.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();
  const { experiment, size } = $derived(wizard);
  const goal = $derived(experiment && goalText(experiment));
  const built = $derived(wizard.drawn);
</script>

<Panel
  title="This experiment"
  note={wizard.isStale && experiment
    ? 'As it last stood with valid settings'
    : size?.kind === 'sweep'
      ? 'Its first combination'
      : ''}
>
  {#snippet actions()}<OtherDrafts />{/snippet}
  {#if experiment}
    {@const { machine, workload, schemes } = experiment}
    {@const more = (built?.machine.cores ?? machine.cores) - machine.cores}
    <div class="diagram stack">
      <MachineDiagram machine={built?.machine ?? machine} cores={built?.cores} />
    </div>
    <dl>
      <dt>Machine</dt>
      <dd>
        {plural(machine.cores, `${machine.core.model} core`)}, {machine.consistency.toUpperCase()}, {formatSize(
          machine.memory.size,
        )} of memory{machine.spares > 0 ? `, ${plural(machine.spares, 'spare').replace(' ', '\u00a0')}` : ''}
      </dd>
      {#if more > 0}
        <dt>Extra cores</dt>
        <dd>{more} for the protection, {machine.cores + more} in all</dd>
      {/if}
      <dt>Each core</dt>
      <dd>
        {unitsOf(machine)
          .map(({ name, capacity }) => `${name} ${capacity}`.replaceAll(' ', '\u00a0'))
          .join(', ')}
      </dd>
      <dt>Program</dt>
      <dd>{'elf' in workload ? baseName(workload.elf) : `${workload.name}, ${workload.size}`}</dd>
      <dt>Protection</dt>
      <dd>{protectionTitle(schemes.map(({ id }) => id))}</dd>
      <dt>Faults</dt>
      <dd>{faultsText(experiment)}</dd>
      {#if experiment.detector.kind === 'assumed'}
        <dt>Detection</dt>
        <dd>Assumed, {plural(experiment.detector.latency, 'cycle')} after each fault</dd>
      {/if}
      {#if goal}
        <dt>Stops at</dt>
        <dd>{goal}</dd>
      {/if}
      {#if size && size.kind !== 'run'}
        <dt>Size</dt>
        <dd><strong>{sizeText(size)}</strong></dd>
      {/if}
      {#if size && wizard.isTimed}
        <dt>Time</dt>
        <dd><Estimate {size} timing={wizard.timing} /></dd>
      {/if}
    </dl>
  {:else}
    <p class="muted">The machine is drawn here once its settings are valid.</p>
  {/if}
</Panel>

<style>
  .diagram {
    flex: 0 1 auto;
    height: min(50vh, 560px);
    min-height: 180px;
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
