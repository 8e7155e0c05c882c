<!-- @component The one place where a term is defined beside its mention. -->
<script lang="ts" module>
  import type { Term } from './glossary.ts';

  let asked = $state.raw<{ term: Term; mention: HTMLElement }>();

  export function define(term: Term, mention: HTMLElement): void {
    asked = { term, mention };
  }
</script>

<script lang="ts">
  import { linkTo } from '../shell/router.svelte.ts';

  const GAP = 6;

  function open(card: HTMLElement, mention: HTMLElement): void {
    card.showPopover();
    const { left, top, bottom } = mention.getBoundingClientRect();
    const isBelow = bottom + card.offsetHeight + 2 * GAP < innerHeight;
    card.style.left = `${Math.min(left, innerWidth - card.offsetWidth - GAP)}px`;
    card.style.top = `${isBelow ? bottom + GAP : top - GAP - card.offsetHeight}px`;
    card.focus();
  }
</script>

<svelte:window onhashchange={() => (asked = undefined)} />

{#if asked}
  {@const { term, mention } = asked}
  {#key asked}
    <div
      class="stack"
      popover="auto"
      role="dialog"
      aria-label={term.title}
      tabindex="-1"
      onbeforetoggle={({ newState, currentTarget }) =>
        newState === 'closed' && currentTarget.contains(document.activeElement) && mention.focus()}
      {@attach (card) => open(card, mention)}
    >
      <p><strong>{term.title}</strong> <span class="muted">{term.full}</span></p>
      <p>{term.text}</p>
      <a href={linkTo('help', term.id)}>Open the glossary</a>
    </div>
  {/key}
{/if}

<style>
  div {
    inset: auto;
    gap: var(--space-1);
    width: 340px;
    padding: var(--space-3);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
    outline: none;
  }
  div:not(:popover-open) {
    display: none;
  }
  a {
    font-size: var(--text-s);
  }
</style>
