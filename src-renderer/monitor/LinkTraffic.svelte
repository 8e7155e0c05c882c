<!-- @component What crossed each link over the whole run, dead links and the busiest first. -->
<script lang="ts">
  import type { LinkUse } from '../../src-sim/network/interconnect.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { percent, ratio } from '../format.ts';

  let { links, cycles }: { links: LinkUse[]; cycles: number } = $props();

  const FEW = 8;
  const ORDERS = [
    { value: 'busy', label: 'Busiest' },
    { value: 'waited', label: 'Most contended' },
  ] as const;

  let order = $state<'busy' | 'waited'>('busy');
  let isWhole = $state(false);
  const sorted = $derived(
    links.toSorted((a, b) => Number(b.isDead) - Number(a.isDead) || b[order] - a[order]),
  );
  const most = $derived(Math.max(...links.map((link) => link[order])));
</script>

<Panel
  title="Links"
  note="Over the whole run. Waiting is summed over the messages that found a link taken."
  isFlush
>
  {#snippet actions()}
    {#if links.length > FEW}
      <button class="button quiet" onclick={() => (isWhole = !isWhole)}>
        {isWhole ? `Show the first ${FEW}` : `Show all ${grouped(links.length)}`}
      </button>
    {/if}
    {#if links.length > 1}
      <Segments label="Order" options={ORDERS} value={order} onchange={(chosen) => (order = chosen)} />
    {/if}
  {/snippet}
  <table>
    <thead>
      <tr>
        <th>Link</th>
        <th class="number">Bytes</th>
        <th class="number">Time busy</th>
        <th class="number">Cycles waited</th>
        <th class="share">{order === 'busy' ? 'Against the busiest' : 'Against the most contended'}</th>
      </tr>
    </thead>
    <tbody>
      {#each isWhole ? sorted : sorted.slice(0, FEW) as link (link.name)}
        <tr>
          <th scope="row">
            {link.name}
            {#if link.isDead}<strong class="problem">dead</strong>{/if}
          </th>
          <td class="number">{grouped(link.bytes)}</td>
          <td class="number">{percent(ratio(link.busy, cycles))}</td>
          <td class="number">{grouped(link.waited)}</td>
          <td><div class="bar" style:width={percent(ratio(link[order], most))}></div></td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  .share {
    width: 40%;
  }
  .bar {
    height: 8px;
    border-radius: 2px;
    background: var(--accent);
  }
</style>
