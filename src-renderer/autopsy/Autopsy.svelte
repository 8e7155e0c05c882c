<!-- @component `#/autopsy/RUN`, or `#/autopsy/CAMPAIGN/TRIAL`. -->
<script lang="ts">
  import { route } from '../shell/router.svelte.ts';
  import Replay from './Replay.svelte';

  const [id = '', trial] = $derived(route.parts);
</script>

{#key `${id}/${trial}`}
  {#if route.screen === 'autopsy'}<Replay {id} trial={trial === undefined ? undefined : Number(trial)} />{/if}
{/key}
