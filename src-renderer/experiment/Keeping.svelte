<!-- @component The draft as a file or a command line. -->
<script lang="ts">
  import { Save, Terminal } from '@lucide/svelte';
  import Panel from '../components/Panel.svelte';
  import { lab } from '../lab.svelte.ts';
  import { copyText } from '../shell/clipboard.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { submitted } from './draft.svelte.ts';
  import { saveDraft } from './opening.svelte.ts';

  let command = $state('');
  $effect(() => {
    $state.snapshot(submitted());
    command = '';
  });

  async function copy(): Promise<void> {
    ({ command } = await lab.writeDraft(...submitted()));
    await copyText(command, 'command');
  }
</script>

<Panel title="Keep it" note="For a script, a colleague or a paper's artefact.">
  {#snippet actions()}
    <button class="button" onclick={() => attempt(saveDraft)}><Save />Save as a file…</button>
    <button class="button" onclick={() => attempt(copy)}><Terminal />Copy as a command</button>
  {/snippet}
  {#if command}<pre>{command}</pre>{/if}
</Panel>

<style>
  pre {
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--sunken);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
    user-select: all;
  }
</style>
