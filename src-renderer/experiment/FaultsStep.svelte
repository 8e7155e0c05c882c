<script lang="ts">
  import { Plus, Zap } from '@lucide/svelte';
  import Notice from '../components/Notice.svelte';
  import FaultEditor from './FaultEditor.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();
  const { faults } = $derived(wizard.draft);

  function add(): void {
    const first = { site: 'l1d.data', cycle: 100_000, index: 0, bit: 0 };
    faults.push($state.snapshot(faults.at(-1)) ?? first);
  }
</script>

{#snippet adder()}<button class="button" onclick={add}><Plus />Add a fault</button>{/snippet}

{#each faults as fault, index (fault)}
  <FaultEditor {wizard} {index} />
{/each}
{#if faults.length > 0}
  <div>{@render adder()}</div>
{:else}
  <Notice
    icon={Zap}
    title="No scripted faults"
    text="You need none to begin with: while the program runs you can click a bit, link or node to break it. Script a fault to strike a bit, a message or a whole part at a chosen cycle."
    children={adder}
  />
{/if}
