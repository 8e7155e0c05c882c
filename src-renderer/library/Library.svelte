<!-- @component `#/library`, and `#/library/deleted`. -->
<script lang="ts">
  import { route } from '../shell/router.svelte.ts';
  import RecentlyDeleted from './RecentlyDeleted.svelte';
  import SavedRuns from './SavedRuns.svelte';
</script>

{#if route.parts[0] === 'deleted'}<RecentlyDeleted />{:else}<SavedRuns />{/if}
