<!-- @component `#/circuits/CIRCUIT`, `#/circuits/run/ID` and `#/circuits/compare/BASELINE/RUN…` -->
<script lang="ts">
  import Loaded from '../components/Loaded.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { route } from '../shell/router.svelte.ts';
  import BenchComparison from './BenchComparison.svelte';
  import SavedBench from './SavedBench.svelte';
  import SetUp from './SetUp.svelte';

  const circuits = new Resource(lab.circuits);
  const [first, ...rest] = $derived(route.screen === 'circuits' ? route.parts : []);
</script>

<Loaded resource={circuits} failure="The circuits cannot be read">
  {#snippet children(all)}
    {#key [first, ...rest].join()}
      {#if first === 'run' && rest.length > 0}
        <SavedBench id={rest[0]} />
      {:else if first === 'compare' && rest.length > 0}
        <BenchComparison ids={[...new Set(rest)]} />
      {:else}
        <SetUp {all} circuit={all.find(({ id }) => id === first) ?? all[0]} />
      {/if}
    {/key}
  {/snippet}
</Loaded>
