<!-- @component `#/campaign/ID`. Without an id it shows the queue and the recent campaigns and sweeps. -->
<script lang="ts">
  import { route } from '../shell/router.svelte.ts';
  import OneCampaign from './OneCampaign.svelte';
  import Overview from './Overview.svelte';

  const id = $derived(route.screen === 'campaign' ? route.parts.at(0) : undefined);
</script>

{#key id}
  {#if id}<OneCampaign {id} />{:else}<Overview />{/if}
{/key}
