<!-- @component A folder's path, typed or, where there is a native dialog, picked. -->
<script lang="ts">
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import type { FieldText } from './Field.svelte';
  import TextField from './TextField.svelte';

  let { value = $bindable(), ...text }: FieldText & { value: string } = $props();

  const about = new Resource(() => lab.about());
  const pick = async (): Promise<void> => void (value = (await lab.pickFile(text.label, 'folder')) ?? value);
</script>

<TextField {...text} {value} onchange={(path) => (value = path)}>
  {#if about.value?.canPickFiles}
    <button type="button" class="button" onclick={() => attempt(pick)}>Choose…</button>
  {/if}
</TextField>
