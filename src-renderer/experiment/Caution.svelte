<!-- @component What the lab warns of in a draft that can be started, each with buttons for its remedies. -->
<script lang="ts">
  import { TriangleAlert } from '@lucide/svelte';
  import type { Problem } from '../../src-sim/declarations/parameters.ts';
  import { sentence } from '../format.ts';
  import Remedies from './Remedies.svelte';

  let { warnings }: { warnings: Problem[] } = $props();
</script>

{#each warnings as { message, remedies }, index (index)}
  <div class="callout warning" role="status" aria-label="Warning">
    <TriangleAlert />
    <div class="grow">
      <p>{sentence(message)}</p>
      <Remedies {remedies} />
    </div>
  </div>
{/each}
