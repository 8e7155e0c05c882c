<!-- @component A button that opens a small sheet under itself. Escape or a click elsewhere closes it. -->
<script lang="ts">
  import type { Component, Snippet } from 'svelte';

  interface Props {
    label: string;
    icon: Component;
    /** Takes the function that closes it. */
    children: Snippet<[() => void]>;
  }
  let { label, icon: Icon, children }: Props = $props();

  const GAP = 4;

  const id = $props.id();
  let button: HTMLElement;
  let sheet: HTMLElement;
  let corner = $state({ top: 0, right: 0 });

  function place(): void {
    const { bottom, right } = button.getBoundingClientRect();
    corner = { top: bottom + GAP, right: innerWidth - right };
  }
</script>

<button class="button" bind:this={button} popovertarget={id} onclick={place}><Icon />{label}</button>
<div
  {id}
  popover="auto"
  role="dialog"
  aria-label={label}
  bind:this={sheet}
  style:top="{corner.top}px"
  style:right="{corner.right}px"
>
  {@render children(() => sheet?.hidePopover())}
</div>

<style>
  div {
    inset: auto;
    width: 300px;
    margin: 0;
    padding: var(--space-1);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
</style>
