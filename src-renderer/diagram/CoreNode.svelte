<!-- @component A core and its caches, in as much detail as its box has room for. -->
<script lang="ts">
  import { Zap } from '@lucide/svelte';
  import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
  import { formatSize, hex } from '../../src-sim/text.ts';
  import { percent } from '../format.ts';
  import type { CoreActivity } from './activity.ts';
  import type { Box } from './layout.ts';

  interface Props {
    core: number;
    box: Box;
    machine: MachineConfig;
    activity?: CoreActivity;
    isSelected: boolean;
    onselect?(core: number): void;
  }
  let { core, box, machine, activity, isSelected, onselect }: Props = $props();

  const isRoomy = $derived(box.height >= 76 && box.width >= 78);
  const isWide = $derived(box.width >= 100);
  const isResting = $derived(activity !== undefined && activity.status !== 'running');
  const doing = $derived(
    activity && (isResting ? activity.status : (activity.symbol?.split('+')[0] ?? hex(activity.pc))),
  );
  const caches = $derived([
    { name: 'L1I', size: machine.l1i.size, missRate: activity?.instructionMissRate },
    { name: 'L1D', size: machine.l1d.size, missRate: activity?.dataMissRate },
  ]);
</script>

<button
  class:isRoomy
  class:isLarge={box.width >= 190 && box.height >= 130}
  class:isResting
  disabled={!onselect}
  tabindex={isSelected ? 0 : -1}
  aria-label="Core {core}"
  aria-pressed={onselect && isSelected}
  title={activity && `Core ${core}: ${doing}, ${activity.throughput.toFixed(2)} instructions a cycle`}
  style:left="{box.x}px"
  style:top="{box.y}px"
  style:width="{box.width}px"
  style:height="{box.height}px"
  onclick={() => onselect?.(core)}
>
  <span class="name">
    {#if box.height >= 13 && box.width >= 19}<strong>{box.width >= 64 ? 'Core ' : ''}{core}</strong>{/if}
    {#if activity?.isStruck}<Zap color="var(--outcome-sdc)" fill="var(--outcome-sdc)" />{/if}
    {#if activity && isRoomy && isWide}<span class="rate muted">
        {activity.throughput.toFixed(2)} IPC
      </span>{/if}
  </span>
  {#if doing && isWide && box.height >= (isRoomy ? 90 : 36)}<span class="doing truncate muted">
      {doing}
    </span>{/if}
  {#if isRoomy}
    {#each caches as { name, size, missRate } (name)}
      <span class="cache">
        {name}
        <span class="muted">{missRate === undefined ? formatSize(size) : `${percent(missRate)} miss`}</span>
      </span>
    {/each}
  {/if}
  {#if activity}<span class="bar" style:width={percent(Math.min(1, activity.throughput))}></span>{/if}
</button>

<style>
  button {
    position: absolute;
    display: flex;
    flex-direction: column;
    justify-content: center;
    border: 1px solid var(--line-strong);
    border-radius: var(--space-1);
    background: var(--surface);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    line-height: 1.25;
    overflow: hidden;
  }
  button:disabled {
    cursor: default;
  }
  .isRoomy {
    justify-content: space-evenly;
    padding: 2px 6px var(--space-1);
    border-radius: var(--radius);
    text-align: left;
  }
  .isLarge {
    padding-inline: var(--space-3);
    font-size: var(--text-m);
  }
  .isLarge .cache {
    padding: var(--space-1) var(--space-2);
  }
  .isResting {
    border-style: dashed;
    background: var(--canvas);
    color: var(--muted);
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  .name {
    display: flex;
    align-items: center;
    justify-content: center;
    gap: 2px;
  }
  .name :global(.lucide) {
    width: 12px;
    height: 12px;
  }
  .isRoomy strong {
    font-size: var(--text-s);
  }
  .isLarge strong {
    font-size: var(--text-l);
  }
  .rate {
    margin-left: auto;
  }
  .doing {
    max-width: 100%;
    font-family: var(--mono);
  }
  .cache {
    display: flex;
    justify-content: space-between;
    padding: 2px var(--space-1);
    border-radius: var(--space-1);
    background: var(--accent-soft);
    white-space: nowrap;
  }
  .bar {
    position: absolute;
    bottom: 0;
    left: 0;
    height: 3px;
    background: var(--accent);
  }
</style>
