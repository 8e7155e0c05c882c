<!-- @component A core and its caches, in as much detail as its box has room for. -->
<script lang="ts">
  import { X, Zap } from '@lucide/svelte';
  import type { CoreView } from '../../src-sim/experiments/inspector.ts';
  import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
  import { hex } from '../../src-sim/text.ts';
  import { coresText, percent } from '../format.ts';
  import type { CoreActivity } from './activity.ts';
  import type { Box } from './layouts/geometry.ts';
  import { type NodeUnit, peakIpcOf, unitsOf } from './units.ts';

  interface Props {
    core: number;
    box: Box;
    machine: MachineConfig;
    activity?: CoreActivity;
    view?: CoreView;
    /** The other cores that run its hart, and whether the selected core is one. */
    partners: number[];
    isPartner: boolean;
    isSelected: boolean;
    isTabStop: boolean;
    onselect?(core: number): void;
  }
  let { core, box, machine, activity, view, partners, isPartner, isSelected, isTabStop, onselect }: Props =
    $props();

  /** The height of a line of text in the box, with its share of the gaps. */
  const LINE = 20;
  const TONES = 8;
  const CHIP = { width: 24, height: 15 };

  const units = $derived(unitsOf(machine));
  const hasRole = $derived(view?.role !== undefined && box.height >= 2 * LINE && box.width >= 44);
  const spareLines = $derived((box.height - 6) / LINE - 1 - 0.7 * Number(hasRole));
  const longest = $derived(Math.max(...units.map(({ name, capacity }) => name.length + capacity.length)));
  /** Each unit has a line of its own, or else is a chip, or else is left to the tooltip. */
  const isRoomy = $derived(
    spareLines >= units.length && box.width >= Math.max(activity ? 100 : 0, 22 + 6 * longest),
  );
  const chipRows = $derived(Math.ceil(units.length / Math.floor((box.width - 6) / CHIP.width)));
  const hasChips = $derived(
    !isRoomy && box.width > CHIP.width + 6 && box.height >= LINE + CHIP.height * (chipRows + Number(hasRole)),
  );
  const hasReadings = $derived(hasChips && spareLines >= 2.2 && box.width >= 58 * units.length);
  const isWide = $derived(box.width >= 104);
  const isDead = $derived(activity?.status === 'dead');
  const isResting = $derived(activity !== undefined && (activity.status !== 'running' || activity.isHeld));
  const loss = $derived(activity?.hasLostMemory && (activity.hasLostCaches ? 'node dead' : 'memory dead'));
  const doing = $derived.by(() => {
    if (!activity || loss) return loss;
    if (activity.isHeld && !isDead) return 'held by protection';
    return isResting ? activity.status : (activity.symbol?.split('+')[0] ?? hex(activity.pc));
  });

  function reading({ id, capacity }: NodeUnit): string {
    const missRate = activity?.missRates[id];
    return missRate === undefined ? capacity : `${percent(missRate, missRate < 0.1 ? 1 : 0)} miss`;
  }
  const part = $derived(
    view?.hart === undefined
      ? view?.role
      : `${view.role} of hart ${view.hart}${partners.length > 0 ? `, with ${coresText(partners)}` : ''}`,
  );
  const summary = $derived(
    [
      `Core ${core}${activity ? `: ${doing}, ${activity.throughput.toFixed(2)} instructions a cycle` : ''}`,
      ...(part ? [part] : []),
      ...units.map((unit) => `${unit.name}: ${reading(unit)}`),
    ].join('\n'),
  );
</script>

<div
  class="node"
  class:isRoomy
  class:isLarge={box.width >= 190 && spareLines >= 1.5 * (units.length + 1)}
  class:isResting
  class:isDead
  class:isDamaged={isDead || loss}
  class:isSelected
  class:isPartner
  style:--hart={view?.hart === undefined ? undefined : `var(--series-${view.hart % TONES})`}
  title={summary}
  style:left="{box.x}px"
  style:top="{box.y}px"
  style:width="{box.width}px"
  style:height="{box.height}px"
>
  <button
    disabled={!onselect}
    tabindex={isTabStop ? 0 : -1}
    data-kind="core"
    aria-label="Core {core}{isDead ? ', dead' : ''}"
    title={summary}
    aria-pressed={onselect && isSelected}
    onclick={() => onselect?.(core)}
  ></button>
  <span class="name">
    {#if box.height >= 12 && box.width >= 17}<strong>{box.width >= 72 ? 'Core ' : ''}{core}</strong>{/if}
    {#if isDead}<X color="var(--danger)" strokeWidth={3} />
    {:else if activity?.isStruck}<Zap color="var(--outcome-sdc)" fill="var(--outcome-sdc)" />{/if}
    {#if activity && isWide && !isDead}<span class="rate muted">
        {activity.throughput.toFixed(2)} IPC
      </span>{/if}
  </span>
  {#if hasRole}
    <span class="truncate">
      {view?.hart !== undefined && isWide ? `Hart ${view.hart} · ` : ''}{view?.role}
    </span>
  {/if}
  {#if doing && isWide && spareLines >= 0.6 + (isRoomy ? units.length : hasChips ? chipRows : 0)}
    <span class="doing truncate muted">{doing}</span>
  {/if}
  {#if isRoomy}
    {#each units as unit (unit.id)}
      <span class="cache">{unit.name} <span class="muted">{reading(unit)}</span></span>
    {/each}
  {:else if hasChips}
    <span class="chips">
      {#each units as unit (unit.id)}
        <span>
          {unit.initials}{#if hasReadings}<span class="reading muted">{reading(unit)}</span>{/if}
        </span>
      {/each}
    </span>
  {/if}
  {#if view?.hart !== undefined}<span class="band"></span>{/if}
  {#if activity}
    <span class="bar" style:width={percent(Math.min(1, activity.throughput / peakIpcOf(machine)))}></span>
  {/if}
</div>

<style>
  .node {
    position: absolute;
    z-index: 1;
    display: flex;
    flex-direction: column;
    justify-content: center;
    border: 1px solid var(--line-strong);
    border-radius: var(--space-1);
    background: var(--surface);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    line-height: 1.25;
    text-align: center;
    white-space: nowrap;
    overflow: hidden;
  }
  button {
    position: absolute;
    inset: 0;
    z-index: 1;
    border-radius: inherit;
    outline-offset: -2px;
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
  .isDamaged {
    border-color: var(--danger);
  }
  .isDead {
    background: color-mix(in srgb, var(--danger) 16%, var(--surface));
  }
  .isSelected {
    border-color: var(--accent);
    box-shadow: 0 0 0 1px var(--accent);
  }
  .isPartner {
    border-color: var(--accent);
    box-shadow: 0 0 0 3px var(--accent-soft);
  }
  .band {
    position: absolute;
    inset: 0 0 auto;
    height: 3px;
    background: var(--hart);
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
    margin-left: var(--space-1);
  }
  .isRoomy .name {
    justify-content: start;
  }
  .isRoomy .rate {
    margin-left: auto;
  }
  .doing {
    max-width: 100%;
    font-family: var(--mono);
  }
  .cache {
    display: flex;
    justify-content: space-between;
    gap: var(--space-1);
    padding: 2px var(--space-1);
    border-radius: var(--space-1);
    background: var(--accent-soft);
  }
  .chips {
    display: flex;
    flex-wrap: wrap;
    gap: 2px;
    margin: 2px 3px;
  }
  .reading {
    display: block;
  }
  .chips > span {
    flex: 1 0 22px;
    border-radius: 3px;
    background: var(--accent-soft);
    font-size: 10px;
  }
  .bar {
    position: absolute;
    bottom: 0;
    left: 0;
    height: 3px;
    background: var(--accent);
  }
</style>
