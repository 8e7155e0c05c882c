<!-- @component One entry's bits. Clicking one injects a fault. -->
<script lang="ts">
  import { ArrowLeft, Zap } from '@lucide/svelte';
  import type { Progress, Suggestion } from '../../../src-main/lab/api.ts';
  import type { Site } from '../../../src-sim/faults/sites.ts';
  import { grouped, hex } from '../../../src-sim/text.ts';
  import Loaded from '../../components/Loaded.svelte';
  import { lab } from '../../lab.svelte.ts';
  import { Resource } from '../../shell/resource.svelte.ts';
  import type { Watch } from '../watch.svelte.ts';
  import BitGrid from './BitGrid.svelte';
  import { effectsOf, isInnermost, symbolAt } from './bits.ts';
  import LineState from './LineState.svelte';

  interface Props {
    watch: Watch;
    progress: Progress;
    site: Site;
    core: number;
    index: number;
    suggestion?: Suggestion;
    onclose(): void;
  }
  let { watch, progress, site, core, index, suggestion, onclose }: Props = $props();

  const ANY_STATE = 'ISEMOV';

  const current = new Resource(async () => {
    void watch.revision;
    const query = { site: site.id, core, first: index, count: 1, states: ANY_STATE };
    return (await lab.inspectEntries(watch.id, query)).entries[0];
  });
  const target = $derived({ site: site.id, index, core: site.isPerCore ? core : undefined });

  /** The bits flipped at this cycle. Once the machine moves on, the entry may hold something else. */
  const flipped = $derived(
    progress.faults
      .filter(({ struck }) => struck === progress.cycles)
      .filter(
        ({ fault }) => fault.site === target.site && fault.index === index && fault.core === target.core,
      )
      .flatMap(({ fault }) => fault.bit ?? 0),
  );
  let pointed = $state<number>();

  /** Only in data does a bit belong to a byte of the program's. */
  const holdsBytes = $derived(/^(memory|(l1[id]|l2|llc|victim)\.data)$/.test(site.id));
  /** It holds for the cycle at which it was made. */
  const advice = $derived(holdsBytes && suggestion?.cycle === progress.cycles ? suggestion : undefined);
</script>

<Loaded resource={current} failure="The entry cannot be read">
  {#snippet children(entry)}
    <div class="row">
      <button class="button" aria-label="Back to the list" onclick={onclose}><ArrowLeft /></button>
      <div class="grow">
        <h3 class="truncate">
          {entry.symbol ?? entry.name}
          {#if entry.address !== undefined}
            <span class="mono muted">
              {hex(entry.address)}{entry.symbol && entry.state ? ` · ${entry.name}` : ''}
            </span>
          {/if}
        </h3>
        {#if entry.state}<LineState state={entry.state} isSpelt isInnermost={isInnermost(site)} />{/if}
      </div>
    </div>
    <BitGrid
      bytes={entry.hex}
      width={site.width}
      flipped={entry.isConstant ? [] : flipped}
      marked={advice?.bit}
      bind:pointed
      onflip={(bit) => watch.control((id) => lab.inject(id, { ...target, bit }))}
    />
    <div class="effects help">
      {#if entry.isConstant}
        This register is wired to 0, so a flip changes nothing.
      {:else if pointed === undefined && advice}
        Click the outlined bit, {advice.bit}. Core {advice.read.core} reads it at cycle {grouped(
          advice.read.cycle,
        )}{advice.isProven
          ? ', and a trial showed that its flip matters'
          : ', before anything overwrites it'}.
      {:else if pointed === undefined}
        Click a bit to flip it. Each row is a 32-bit word with its high bits on the left, where a flip changes
        a number most.
      {:else}
        {@const symbol = holdsBytes && symbolAt(entry, pointed >> 3)}
        {#each effectsOf(entry.hex, site.width, pointed) as { type, before, after } (type)}
          <p class="truncate">
            Bit {pointed}{symbol ? `, in ${symbol}` : ''}, as {type}:
            <span class="mono">{before} → {after}</span>
          </p>
        {/each}
      {/if}
    </div>
    {#if flipped.length > 0 && !entry.isConstant}
      <p class="callout warning" role="status">
        <Zap />Flipped. Resume, or go to full speed, to see what comes of it.
      </p>
    {/if}
  {/snippet}
</Loaded>

<style>
  .effects {
    flex: none;
    min-height: 38px;
  }
  .effects .mono {
    color: var(--ink);
  }
</style>
