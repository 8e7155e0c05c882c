<!-- @component One scripted fault. -->
<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import Panel from '../components/Panel.svelte';
  import FaultForm from '../faults/FaultForm.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, index }: { wizard: Wizard; index: number } = $props();
  const { faults } = $derived(wizard.draft);
</script>

<Panel title="Fault {index + 1}">
  {#snippet actions()}
    <button
      class="button quiet"
      aria-label="Remove fault {index + 1}"
      onclick={() => faults.splice(index, 1)}
    >
      <Trash2 />
    </button>
  {/snippet}
  {#if wizard.experiment && wizard.sites.length > 0}
    <FaultForm
      bind:fault={faults[index]}
      sites={wizard.sites}
      machine={wizard.built?.machine ?? wizard.experiment.machine}
      problemAt={(key) => wizard.problemAt(['faults', index, key])}
    />
  {:else}
    <p class="muted">Its settings are shown once the machine and the program are valid.</p>
  {/if}
</Panel>
