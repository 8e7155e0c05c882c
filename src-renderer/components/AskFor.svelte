<!-- @component A button that asks for one value, and shows there why the lab refuses it. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import { messageOf } from '../../src-sim/errors.ts';
  import TextField from '../forms/TextField.svelte';
  import { holdingControl } from '../shell/presses.ts';
  import Popover from './Popover.svelte';

  interface Props {
    action: string;
    icon: Component;
    label: string;
    help: string;
    suggestion: string;
    confirm: string;
    onanswer(text: string): Promise<unknown>;
  }
  let { action, icon, label, help, suggestion, confirm, onanswer }: Props = $props();

  let typed = $state<string>();
  let problem = $state<string>();

  async function submit(event: Event, close: () => void): Promise<void> {
    event.preventDefault();
    problem = await holdingControl(() => onanswer(typed ?? suggestion)).then(() => undefined, messageOf);
    if (problem) return;
    typed = undefined;
    close();
  }
</script>

<Popover label={action} {icon}>
  {#snippet children(close)}
    <form class="stack" onsubmit={(event) => submit(event, close)}>
      <TextField
        {label}
        {help}
        {problem}
        value={typed ?? suggestion}
        onchange={(text) => ([typed, problem] = [text, undefined])}
      />
      <button class="button primary">{confirm}</button>
    </form>
  {/snippet}
</Popover>

<style>
  form {
    padding: var(--space-2);
  }
</style>
