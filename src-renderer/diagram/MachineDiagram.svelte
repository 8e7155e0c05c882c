<!-- @component Cores, caches, links and memory, filling the space given. With `activity` it is live. -->
<script lang="ts">
  import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
  import { formatSize } from '../../src-sim/text.ts';
  import { percent } from '../format.ts';
  import type { Activity } from './activity.ts';
  import CoreNode from './CoreNode.svelte';
  import { layoutOf } from './layout.ts';

  interface Props {
    machine: MachineConfig;
    activity?: Activity;
    selected?: number;
    onselect?(core: number): void;
  }
  let { machine, activity, selected, onselect }: Props = $props();

  let width = $state(0);
  let height = $state(0);
  const layout = $derived(layoutOf(machine, Math.max(width, 100), Math.max(height, 100)));

  /** Links are seldom near full, so the square root spreads out the light loads. */
  const heatOf = (link: number): number => Math.sqrt(activity?.loads[link] ?? 0);
</script>

<figure>
  <div class="drawing" bind:clientWidth={width} bind:clientHeight={height}>
    <svg aria-hidden="true">
      {#each layout.links as path, link (link)}
        <path d={path} style:--heat={percent(heatOf(link))} stroke-width={1.5 + 4 * heatOf(link)} />
      {/each}
    </svg>
    {#each layout.nodes as box, core (core)}
      <CoreNode
        {core}
        {box}
        {machine}
        activity={activity?.cores[core]}
        isSelected={core === selected}
        {onselect}
      />
    {/each}
    {#if layout.memory}
      {@const { x, y, width, height } = layout.memory}
      <p class="memory row" style:translate="{x}px {y}px" style:width="{width}px" style:height="{height}px">
        <strong>Memory</strong><span class="muted">{formatSize(machine.memory.size)}</span>
      </p>
    {/if}
  </div>
  <figcaption class="help row">
    <span class="grow">{layout.caption} · {machine.coherence.protocol.toUpperCase()}</span>
    {#if activity}
      <span>Link load 0</span><span class="scale"></span><span>100%</span>
      <span class="peak">peak {percent(Math.max(...activity.loads), 0)}</span>
    {/if}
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
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  path {
    fill: none;
    stroke: color-mix(in srgb, var(--accent) var(--heat), var(--line-strong));
  }
  .memory {
    position: absolute;
    justify-content: center;
    border: 1px solid var(--line-strong);
    border-radius: var(--radius);
    background: var(--sunken);
    font-size: var(--text-s);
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
