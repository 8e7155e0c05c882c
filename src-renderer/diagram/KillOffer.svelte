<!-- @component The part that was clicked, and the ways to kill it. -->
<script lang="ts">
  import { X, Zap } from '@lucide/svelte';
  import type { MachineConfig } from '../../src-sim/machine/parameters.ts';
  import { percent } from '../format.ts';
  import type { Activity } from './activity.ts';
  import { type Kill, killsOf, linksOf, linkTitle, type Part } from './parts.ts';

  interface Props {
    machine: MachineConfig;
    activity: Activity;
    part: Part;
    onkill(kill: Kill): void;
    onclose(): void;
  }
  let { machine, activity, part, onkill, onclose }: Props = $props();

  const { kind, number } = $derived(part);
  const link = $derived(kind === 'link' ? linksOf(machine)[number] : undefined);
</script>

<div class="row grow" role="group" aria-label="Chosen part">
  <p class="grow truncate">
    <strong>{link ? linkTitle(link) : `${kind === 'core' ? 'Node' : 'Switch'} ${number}`}</strong>
    {#if link}
      {link.from < 0 ? '' : `${link.from} → ${link.to},`}
      {activity.deadLinks[number] ? 'dead' : `${percent(activity.loads[number], 0)} busy`}
    {/if}
  </p>
  {#each killsOf(machine, activity, part) as kill (kill.label)}
    <button class="button" disabled={kill.isDone} onclick={() => onkill(kill)}>
      <Zap color="var(--danger)" />{kill.label}
    </button>
  {/each}
  <button class="button quiet" aria-label="Close" onclick={onclose}><X /></button>
</div>

<style>
  div {
    --control: 24px;
    gap: var(--space-1);
  }
  strong {
    color: var(--ink);
  }
  .button {
    gap: var(--space-1);
    padding-inline: var(--space-2);
  }
</style>
