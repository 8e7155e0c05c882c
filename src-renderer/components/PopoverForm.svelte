<!-- @component A button that opens a small form, which stays open with the reason if the lab refuses it. -->
<script lang="ts">
  import type { Component, Snippet } from 'svelte';
  import { messageOf } from '../../src-sim/errors.ts';
  import { holdingControl } from '../shell/presses.ts';
  import Popover from './Popover.svelte';

  interface Props {
    action: string;
    icon: Component;
    confirm: string;
    onsubmit(): Promise<unknown>;
    /** The fields. Takes the reason for a refusal, until something is typed. */
    children: Snippet<[string | undefined]>;
  }
  let { action, icon, confirm, onsubmit, children: fields }: Props = $props();

  let problem = $state<string>();

  async function submit(event: Event, close: () => void): Promise<void> {
    event.preventDefault();
    problem = await holdingControl(onsubmit).then(() => undefined, messageOf);
    if (!problem) close();
  }
</script>

<Popover label={action} {icon}>
  {#snippet children(close)}
    <form class="stack" onsubmit={(event) => submit(event, close)} oninput={() => (problem = undefined)}>
      {@render fields(problem)}
      <button class="button primary">{confirm}</button>
    </form>
  {/snippet}
</Popover>

<style>
  form {
    padding: var(--space-2);
  }
</style>
