<!-- @component Cores, caches, links and memory, filling the space given. With `activity` it is live. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { CoreView } from '../../src-sim/experiments/inspector.ts';
  import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
  import { topologiesOf } from '../../src-sim/network/topology.ts';
  import { formatSize } from '../../src-sim/text.ts';
  import Segments from '../components/Segments.svelte';
  import { percent } from '../format.ts';
  import type { Activity } from './activity.ts';
  import CoreNode from './CoreNode.svelte';
  import KillOffer from './KillOffer.svelte';
  import { captionOf, layoutOf } from './layout.ts';
  import { type Kill, killsOf, linksOf, type Part } from './parts.ts';
  import { rove } from './roving.ts';
  import Wiring from './Wiring.svelte';

  interface Props {
    machine: MachineConfig;
    activity?: Activity;
    /** Says which are partners, where there is no activity to say so. */
    cores?: CoreView[];
    selected?: number;
    onselect?(core: number): void;
    onkill?(kill: Kill): void;
    /** Shown above the ways to kill the chosen part. */
    warnings?: Snippet<[Kill[]]>;
  }
  let { machine, activity, cores, selected, onselect, onkill, warnings }: Props = $props();

  const NETWORKS = [
    { value: 'requests', label: 'Requests' },
    { value: 'data', label: 'Data' },
  ];

  let width = $state(0);
  let height = $state(0);
  let network = $state(NETWORKS[0].value);
  let chosen = $state<Part>();

  const topologies = $derived(topologiesOf(machine));
  const links = $derived(linksOf(machine));
  const topology = $derived(topologies[network === 'data' ? topologies.length - 1 : 0]);
  const first = $derived(topology === topologies[0] ? 0 : topologies[0].links.length);
  const layout = $derived(layoutOf(machine, topology, Math.max(width, 100), Math.max(height, 100)));
  const peak = $derived(Math.max(0, ...(activity?.loads.slice(first, first + topology.links.length) ?? [])));

  const views = $derived(activity?.cores ?? cores ?? []);
  const partnersOf = (core: number): number[] =>
    views.flatMap(({ hart }, other) =>
      hart !== undefined && hart === views[core]?.hart && other !== core ? other : [],
    );

  function choose(part: Part): void {
    chosen = part;
    if (part.kind === 'core') onselect?.(part.number);
  }
</script>

<figure>
  <div
    class="drawing"
    role={onselect ? 'toolbar' : 'group'}
    aria-label="Parts of the machine"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onkeydown={(event) => (event.key === 'Escape' ? (chosen = undefined) : rove(event))}
  >
    {#each layout.nodes as box, core (core)}
      <CoreNode
        {core}
        {box}
        {machine}
        activity={activity?.cores[core]}
        view={views.at(core)}
        partners={partnersOf(core)}
        isPartner={selected !== undefined && partnersOf(selected).includes(core)}
        isSelected={core === selected}
        isTabStop={core === selected && (chosen?.kind ?? 'core') === 'core'}
        onselect={onselect && ((number) => choose({ kind: 'core', number }))}
      />
    {/each}
    <Wiring {layout} {links} {first} {activity} {chosen} onchoose={onkill && choose} />
    {#if layout.home}
      {@const { x, y, width, height } = layout.home}
      <div
        class="home"
        title={topology.kind === 'bus' ? undefined : 'Spread over the nodes'}
        style:translate="{x}px {y}px"
        style:width="{width}px"
        style:height="{height}px"
      >
        {#if machine.llc.size > 0}
          <p class="shared row">
            <strong>Shared cache</strong>
            <span class="muted">
              {activity ? `${percent(activity.sharedMissRate)} miss` : formatSize(machine.llc.size)}
            </span>
          </p>
        {/if}
        <p class="row"><strong>Memory</strong><span class="muted">{formatSize(machine.memory.size)}</span></p>
      </div>
    {/if}
  </div>
  <figcaption>
    <div class="caption help row">
      {#if chosen && activity && onkill}
        <KillOffer {machine} {activity} part={chosen} {onkill} onclose={() => (chosen = undefined)} />
      {:else}
        <span class="grow">
          {captionOf(topology, machine)} · {machine.coherence.protocol.toUpperCase()}
          {machine.coherence.kind}
        </span>
        {#if activity}
          <span>Load 0</span><span class="scale"></span><span>100%</span>
          <span class="peak">peak {percent(peak, 0)}</span>
        {/if}
      {/if}
      {#if topologies.length > 1}
        <Segments
          label="Network"
          options={NETWORKS}
          value={network}
          onchange={(other) => ([network, chosen] = [other, undefined])}
        />
      {/if}
    </div>
    <!-- Warnings arrive a moment later. They are drawn above, but come after in the tab order, so as not to take a key meant for a kill. -->
    {#if chosen && activity}{@render warnings?.(killsOf(machine, activity, chosen))}{/if}
  </figcaption>
</figure>

<style>
  figure {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-1);
    min-height: 0;
  }
  .drawing {
    position: relative;
    flex: 1;
    overflow: hidden;
  }
  figcaption {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
  }
  .caption {
    order: 1;
    min-height: 24px;
  }
  .home {
    position: absolute;
    display: flex;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--sunken);
    font-size: var(--text-s);
    font-variant-numeric: tabular-nums;
    overflow: hidden;
  }
  .home p {
    flex: 1;
    justify-content: center;
    white-space: nowrap;
  }
  .shared {
    border-right: 1px solid var(--line-strong);
    background: var(--accent-soft);
  }
  .scale {
    width: 44px;
    height: 6px;
    background: linear-gradient(to right, var(--line-strong), var(--accent));
    clip-path: polygon(0 35%, 100% 0, 100% 100%, 0 65%);
  }
  .peak {
    width: 64px;
    color: var(--ink);
    font-variant-numeric: tabular-nums;
    text-align: right;
    white-space: nowrap;
  }
</style>
