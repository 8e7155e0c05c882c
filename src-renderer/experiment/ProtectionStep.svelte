<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import { sentence } from '../format.ts';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { catalogue } from '../shell/catalogue.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();
  const { schemes } = $derived(wizard.draft);
</script>

<p class="callout">
  With nothing turned on the machine is unprotected, which is the baseline to measure a scheme against.
</p>
{#each catalogue.schemes as { id, title, summary, parameters } (id)}
  {@const index = schemes.findIndex((scheme) => scheme.id === id)}
  <Panel {title}>
    {#snippet actions()}
      <label class="row">
        Use
        <input
          type="checkbox"
          aria-label="Use {title}"
          checked={index >= 0}
          onchange={() => (index < 0 ? schemes.push({ id }) : schemes.splice(index, 1))}
        />
      </label>
    {/snippet}
    <p class="muted">{summary}</p>
    {#if index >= 0}
      {#each wizard.problems.filter(({ path }) => path.join() === `schemes,${index}`) as problem (problem)}
        <p class="problem" role="alert">{sentence(problem.message)}</p>
      {/each}
      <ParameterForm fields={parameters} path={['schemes', index]} model={wizard} />
    {/if}
  </Panel>
{/each}
