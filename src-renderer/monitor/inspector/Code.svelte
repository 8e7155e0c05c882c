<script lang="ts">
  import { hex } from '../../../src-sim/text.ts';
  import Loaded from '../../components/Loaded.svelte';
  import { lab } from '../../lab.svelte.ts';
  import { Resource } from '../../shell/resource.svelte.ts';
  import type { Watch } from '../watch.svelte.ts';

  let { watch, core }: { watch: Watch; core: number } = $props();

  const code = new Resource(() => {
    void watch.revision;
    return lab.inspectCode(watch.id, core);
  });
</script>

<Loaded resource={code} failure="The code cannot be read">
  {#snippet children(instructions)}
    <p class="help">
      {#if instructions.length === 0}The program counter points outside memory.
      {:else}From the program counter on{instructions[0].symbol ? `, at ${instructions[0].symbol}` : ''}.{/if}
    </p>
    <ol class="mono" aria-label="Disassembly">
      {#each instructions as { address, text }, index (index)}
        <li><span class="muted">{hex(address)}</span><span>{text}</span></li>
      {/each}
    </ol>
  {/snippet}
</Loaded>

<style>
  ol {
    padding: 0;
  }
  li {
    display: flex;
    gap: var(--space-4);
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
  }
  li:first-child {
    background: var(--accent-soft);
  }
</style>
