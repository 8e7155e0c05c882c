<!-- @component Edits a run's tags and note. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { messageOf } from '../../src-sim/errors.ts';
  import Field from '../forms/Field.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';

  let { run, onclose }: { run: RunSummary; onclose(): void } = $props();

  let tags = $derived(run.tags.join(', '));
  let note = $derived(run.note);
  let problems = $state<(string | undefined)[]>([]);
  let dialog: HTMLDialogElement;

  async function save(event: Event): Promise<void> {
    event.preventDefault();
    const changes = [lab.tagRuns([run.id], { remove: run.tags, add: [tags] }), lab.annotateRun(run.id, note)];
    problems = await Promise.all(changes.map((change) => change.then(() => undefined, messageOf)));
    if (!problems.some(Boolean)) dialog.close();
  }
</script>

<dialog aria-label="Tags and note" bind:this={dialog} {onclose} {@attach (element) => element.showModal()}>
  <form class="stack" onsubmit={save}>
    <h2 class="truncate">{run.name}</h2>
    <TextField
      label="Tags"
      help="Separated by commas."
      problem={problems[0]}
      value={tags}
      onchange={(text) => (tags = text)}
    />
    <Field
      label="Note"
      help="It is searched, and goes with the run into reports and bundles."
      problem={problems[1]}
    >
      {#snippet children(control)}<textarea {...control} rows="7" bind:value={note}></textarea>{/snippet}
    </Field>
    <div class="row">
      <span class="help mono grow">{run.id}</span>
      <button class="button" type="button" onclick={() => dialog.close()}>Cancel</button>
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
