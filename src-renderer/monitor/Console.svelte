<script lang="ts">
  import { grouped } from '../../src-sim/text.ts';
  import { visible } from '../format.ts';
  import Log from './Log.svelte';

  let { output }: { output: string } = $props();

  const MOST_CHARACTERS = 200_000;
</script>

<Log
  title="Console"
  note={output.length > MOST_CHARACTERS ? `The last ${grouped(MOST_CHARACTERS)} characters` : ''}
>
  {#if output}<pre>{visible(output.slice(-MOST_CHARACTERS))}</pre>{:else}<p class="help">
      Nothing printed.
    </p>{/if}
</Log>

<style>
  pre {
    white-space: pre-wrap;
  }
</style>
