<!-- @component `#/help`; `#/help/TERM` to open at a term of the glossary; or `#/help/manual`. -->
<script lang="ts">
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import Segments from '../components/Segments.svelte';
  import { goTo, route } from '../shell/router.svelte.ts';
  import Overview from './Overview.svelte';

  const PARTS = [
    { value: 'glossary', label: 'Examples and glossary' },
    { value: 'manual', label: 'Manual' },
  ];

  const part = $derived(route.parts[0] === 'manual' ? 'manual' : 'glossary');
  let search = $state('');
</script>

<Page title="Help">
  {#snippet lead()}
    <Segments
      label="Part of the help"
      options={PARTS}
      value={part}
      onchange={(next) => (next === 'manual' ? goTo('help', next) : goTo('help'))}
    />
  {/snippet}
  {#snippet actions()}
    <input type="search" aria-label="Search the {part}" placeholder="Search the {part}" bind:value={search} />
  {/snippet}
  {#if part === 'manual'}
    <!-- Its pages are loaded only when they are wanted. -->
    {#await import('../manual/Manual.svelte') then { default: Manual }}
      <Manual bind:query={search} />
    {:catch}
      <Notice isError title="The manual cannot be loaded" text="Start Faultline again." />
    {/await}
  {:else}
    <Overview {search} />
  {/if}
</Page>

<style>
  input {
    width: 260px;
  }
</style>
