<!-- @component Edits a run's tags and note. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { messageOf } from '../../src-sim/errors.ts';
  import Field from '../forms/Field.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { holdingControl } from '../shell/presses.ts';

  let { run, onclose }: { run: RunSummary; onclose(): void } = $props();

  let tags = $derived(run.tags.join(', '));
  let note = $derived(run.note);
  let problems = $state<{ tags?: string; note?: string }>({});
  /** Escape was pressed with changes unsaved. */
  let isAsking = $state(false);
  let dialog: HTMLDialogElement;

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    isAsking = false;
    problems = await holdingControl(() => lab.labelRun(run.id, { tags, note })).catch((error: unknown) => ({
      note: messageOf(error),
    }));
    if (!problems.tags && !problems.note) dialog.close();
  }

  /** The dialog's own `cancel` event will not do: a second Escape closes it whatever the handler says. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || (tags === run.tags.join(', ') && note === run.note)) return;
    event.preventDefault();
    isAsking = true;
  }
</script>

<svelte:window {onkeydown} />

<dialog aria-label="Tags and note" bind:this={dialog} {onclose} {@attach (element) => element.showModal()}>
  <form class="stack" onsubmit={save}>
    <h2 class="truncate">{run.name}</h2>
    <TextField
      label="Tags"
      help="Separated by commas."
      problem={problems.tags}
      value={tags}
      onchange={(text) => (tags = text)}
    />
    <Field
      label="Note"
      help="It is searched, and goes with the run into reports and bundles."
      problem={problems.note}
    >
      {#snippet children(control)}<textarea {...control} rows="7" bind:value={note}></textarea>{/snippet}
    </Field>
    {#if isAsking}<p class="callout warning" role="alert">
        These changes are not saved. Save them, or discard them?
      </p>{/if}
    <div class="row">
      <span class="help mono grow">{run.id}</span>
      <button class="button" type="button" onclick={() => dialog.close()}>
        {isAsking ? 'Discard' : 'Cancel'}
      </button>
      <button class="button primary">Save</button>
    </div>
  </form>
</dialog>

<style>
  dialog {
    width: 520px;
    margin: auto;
    padding: var(--space-4);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  dialog::backdrop {
    background: rgb(0 0 0 / 35%);
  }
</style>
