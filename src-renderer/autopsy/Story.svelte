<script lang="ts">
  import type { Autopsy } from '../../src-sim/experiments/autopsy/autopsy.ts';
  import { grouped, hex } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { storyOf } from './story.ts';
  import Values from './Values.svelte';

  let { autopsy }: { autopsy: Autopsy } = $props();

  const chapters = $derived(storyOf(autopsy));
  const struck = $derived(chapters[0].cycle ?? 0);
</script>

<Panel title="What happened" note="Beside the same run without the fault">
  <ol>
    {#each chapters as { cycle, title, text, tone, place, consumer }, index (index)}
      <li style:--tone="var(--{tone})" class:isAbsent={cycle === undefined}>
        <p class="help number">
          {#if cycle !== undefined}
            <span>cycle {grouped(cycle)}</span>{#if index > 0}<br />+{grouped(cycle - struck)}{/if}
          {/if}
        </p>
        <div class="words">
          <p><strong>{title}</strong> <span class="help">{place}</span></p>
          {#if text}<p class="muted">{text}</p>{/if}
          {#if consumer}
            <p class="muted">In {consumer.function ?? 'code without a name'}, its {consumer.what} differs.</p>
            <div class="evidence mono">
              <p><span class="muted">{hex(consumer.pc)}</span> {consumer.disassembly}</p>
              <Values right={consumer.right} wrong={consumer.wrong} />
            </div>
          {/if}
        </div>
      </li>
    {/each}
  </ol>
</Panel>

<style>
  ol {
    padding: var(--space-2) 0 0;
    list-style: none;
  }
  li {
    display: grid;
    grid-template-columns: 104px minmax(0, 1fr);
    gap: var(--space-4);
    font-variant-numeric: tabular-nums;
  }
  .number span {
    color: var(--ink);
  }
  .words {
    position: relative;
    padding: 0 0 var(--space-5) var(--space-4);
    border-left: 2px solid var(--line);
    overflow-wrap: anywhere;
  }
  li:last-child .words {
    padding-bottom: 0;
    border-color: transparent;
  }
  .words::before {
    content: '';
    position: absolute;
    top: 0;
    left: -10px;
    width: 12px;
    height: 12px;
    border: 3px solid var(--surface);
    border-radius: 50%;
    background: var(--tone);
  }
  .isAbsent strong {
    color: var(--muted);
  }
  .evidence {
    display: grid;
    gap: var(--space-2);
    margin-top: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--canvas);
  }
</style>
