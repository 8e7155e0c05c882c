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
      {:else}From the program counter on{instructions[0].symbol ? `, at ${instructions[0].symbol}` : ''}. {instructions[0]
          .remark?.legend ?? ''}{/if}
    </p>
    <ol class="mono" aria-label="Disassembly">
      {#each instructions as { address, text, remark }, index (index)}
        <li class:kept={remark?.isLeftOut === false}>
          <span class="muted">{hex(address)}</span><span class:muted={remark?.isLeftOut}>{text}</span>
          {#if remark?.isLeftOut}<span class="remark muted">left out</span>{:else if remark?.label}<span
              class="remark"
            >
              {remark.label}
            </span>{/if}
        </li>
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
  .kept {
    box-shadow: inset 3px 0 var(--accent);
    border-radius: 0;
  }
  .remark {
    margin-left: auto;
    white-space: nowrap;
  }
  .kept .remark {
    color: var(--accent);
  }
  li:first-child {
    background: var(--accent-soft);
  }
</style>
