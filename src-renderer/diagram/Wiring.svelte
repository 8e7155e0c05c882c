<!-- @component The links and switches of one network. With `onchoose`, each is a button. -->
<script lang="ts">
  import type { SVGAttributes } from 'svelte/elements';
  import type { Link } from '../../src-sim/network/topology.ts';
  import { percent } from '../format.ts';
  import type { Activity } from './activity.ts';
  import type { Layout } from './layout.ts';
  import { isSwitchDead, linkTitle, type Part } from './parts.ts';

  interface Props {
    layout: Layout;
    /** Of both networks. This one's begin at `first`. */
    links: Link[];
    first: number;
    activity?: Activity;
    chosen?: Part;
    onchoose?(part: Part): void;
  }
  let { layout, links, first, activity, chosen, onchoose }: Props = $props();

  const thickest = $derived(Math.max(1.5, Math.min(5.5, 0.75 * layout.pitch)));
  const reach = $derived(Math.min(14, Math.max(3, layout.pitch)));
  const dead = $derived(activity?.deadLinks.includes(true) ? activity.deadLinks : undefined);

  function control(part: Part, label: string): SVGAttributes<SVGGElement> {
    if (!onchoose) return {};
    const isChosen = chosen?.kind === part.kind && chosen.number === part.number;
    return {
      role: 'button',
      tabindex: isChosen ? 0 : -1,
      'data-kind': part.kind,
      'aria-label': label,
      'aria-pressed': isChosen,
      onclick: () => onchoose(part),
      onkeydown(event) {
        if (event.key !== 'Enter' && event.key !== ' ') return;
        event.preventDefault();
        onchoose(part);
      },
    };
  }
</script>

<svg role="presentation">
  <path class="stubs" d={layout.stubs} />
  {#each layout.links as path, index (index)}
    {@const number = first + index}
    {@const title = linkTitle(links[number]) + (dead?.[number] ? ', dead' : '')}
    {@const load = activity?.loads[number] ?? 0}
    <!-- Links are seldom near full, so the square root spreads out the light loads. -->
    {@const heat = dead?.[number] ? 0 : Math.sqrt(load)}
    <g class:isDead={dead?.[number]} {...control({ kind: 'link', number }, title)}>
      <title>{title}{activity ? `: ${percent(load, 0)} busy` : ''}</title>
      <path class="halo" d={path} stroke-width={reach} />
      <path
        class="wire"
        d={path}
        style:--heat={percent(heat, 0)}
        stroke-width={1.5 + (thickest - 1.5) * heat}
      />
    </g>
  {/each}
  {#each layout.switches as { vertex, ...box } (vertex)}
    {@const isDead = dead && isSwitchDead(links, dead, vertex)}
    {@const title = `Switch ${vertex}${isDead ? ', dead' : ''}`}
    <g class:isDead {...control({ kind: 'switch', number: vertex }, title)}>
      <title>{title}</title>
      <rect {...box} rx="2.5" />
    </g>
  {/each}
</svg>

<style>
  svg {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  path {
    fill: none;
  }
  .stubs {
    stroke: var(--line-strong);
  }
  .wire {
    stroke: color-mix(in srgb, var(--accent) var(--heat), var(--line-strong));
  }
  .halo {
    stroke: transparent;
  }
  rect {
    fill: var(--sunken);
    stroke: var(--muted);
  }
  g:global([role]) {
    outline: none;
    cursor: pointer;
  }
  g:global(:is([role]:hover, [aria-pressed='true'])) .halo {
    stroke: color-mix(in srgb, var(--accent) 28%, transparent);
  }
  g:global(:is([role]:hover, [aria-pressed='true'])) rect {
    fill: var(--accent);
  }
  g:global([role]:focus-visible) .halo {
    stroke: color-mix(in srgb, var(--ink) 45%, transparent);
  }
  g:global([role]:focus-visible) rect {
    stroke: var(--ink);
    stroke-width: 3;
  }
  .isDead .wire {
    stroke: var(--danger);
    stroke-dasharray: 3 3;
    stroke-width: 2.5;
  }
  svg g.isDead rect {
    fill: var(--danger);
    stroke: var(--danger);
  }
</style>
