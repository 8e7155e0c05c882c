<!-- @component Edits a run's name in place. Enter or leaving the box saves it, and Escape does not. -->
<script lang="ts">
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { lab } from '../lab.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';

  let { run, onclose }: { run: RunSummary; onclose(): void } = $props();

  let isClosed = false;

  function close(name: string): void {
    if (isClosed) return;
    isClosed = true;
    const { id, name: old } = run;
    onclose();
    if (name !== old) void attempt(() => lab.renameRun(id, name));
  }

  function onkeydown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (key !== 'Enter' && key !== 'Escape') return;
    const rowStart = currentTarget.closest('tr')?.querySelector('input');
    close(key === 'Enter' ? currentTarget.value : run.name);
    rowStart?.focus();
  }

  function begin(input: HTMLInputElement): void {
    input.focus();
    input.select();
  }
</script>

<input
  aria-label="New name"
  defaultValue={run.name}
  {onkeydown}
  onblur={(event) => close(event.currentTarget.value)}
  {@attach begin}
/>

<style>
  input {
    width: 100%;
  }
</style>
