<!-- @component A button that asks for one value, and shows there why the lab refuses it. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import TextField from '../forms/TextField.svelte';
  import PopoverForm from './PopoverForm.svelte';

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

  async function onsubmit(): Promise<void> {
    await onanswer(typed ?? suggestion);
    typed = undefined;
  }
</script>

<PopoverForm {action} {icon} {confirm} {onsubmit}>
  {#snippet children(problem)}
    <TextField {label} {help} {problem} value={typed ?? suggestion} onchange={(text) => (typed = text)} />
  {/snippet}
</PopoverForm>
