<!-- @component One scripted fault. -->
<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import Panel from '../components/Panel.svelte';
  import FaultForm from '../faults/FaultForm.svelte';
  import { firstFaultState } from './first-fault.svelte.ts';
  import { offerUndo } from './undo.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, index }: { wizard: Wizard; index: number } = $props();
  const { faults } = $derived(wizard.draft);

  const NOTES = {
    choosing: 'Looking for a bit that matters to this program…',
    proven:
      'Chosen because its flip did harm in a trial. It follows the machine and program until you edit it.',
    chosen: 'Chosen because the program reads it next. It follows the machine and program until you edit it.',
  };
  const origin = $derived(firstFaultState());

  function remove(): void {
    const [{ draft }, place] = [wizard, index];
    const [fault] = faults.splice(place, 1);
    offerUndo(`Fault ${place + 1} was removed.`, () => draft.faults.splice(place, 0, fault));
  }
</script>

<Panel title="Fault {index + 1}" note={origin && NOTES[origin]}>
  {#snippet actions()}
    <button class="button quiet" aria-label="Remove fault {index + 1}" onclick={remove}>
      <Trash2 />
    </button>
  {/snippet}
  {#if wizard.built}
    <FaultForm
      bind:fault={faults[index]}
      sites={wizard.sites}
      machine={wizard.built.machine}
      problemAt={(key) => wizard.problemAt(['faults', index, key])}
    />
  {:else}
    <p class="muted">Its settings are shown once the machine, the program and the protection are valid.</p>
  {/if}
</Panel>
