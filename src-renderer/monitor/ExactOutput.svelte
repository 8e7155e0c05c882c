<!-- @component For output that is not UTF-8: says so, and saves its exact bytes. -->
<script lang="ts">
  import { Save } from '@lucide/svelte';
  import { fileNameOf, saveFile } from '../shell/files.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { bytesOf } from './printed.ts';

  let { name, base64 }: { name: string; base64: string } = $props();

  const save = (): Promise<unknown> => saveFile(fileNameOf(name, 'bin'), new Blob([bytesOf(base64)]));
</script>

<div class="callout" role="note">
  <span class="grow">
    The output is not all text. In such lines, bytes are shown as in <code>\xff</code>.
  </span>
  <button class="button" onclick={() => attempt(save)}><Save />Save the output…</button>
</div>
