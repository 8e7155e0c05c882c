<!-- @component The form for some declared parameters. Unless wrong, advanced ones are folded and idle ones hidden. -->
<script lang="ts">
  import type { Fields, Parameter } from '../../src-sim/declarations/parameters.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import ParameterField from './ParameterField.svelte';
  import ParameterForm from './ParameterForm.svelte';
  import { idleReason } from './relevance.ts';
  import type { FormModel, Path } from './settings.ts';

  let { fields, path, model }: { fields: Fields; path: Path; model: FormModel } = $props();

  const entries = $derived(
    Object.entries(fields).filter(
      ([key, parameter]) =>
        !idleReason(catalogue.machine, parameter, model) || model.problemAt([...path, key]),
    ),
  );
  const hasBasics = $derived(entries.some(([, parameter]) => !parameter.advanced));
  const advanced = $derived(entries.filter(([, parameter]) => hasBasics && parameter.advanced));
  const basic = $derived(entries.filter((entry) => !advanced.includes(entry)));

  let isOpen = $state(false);
  $effect(() => {
    if (advanced.some(([key]) => model.problemAt([...path, key]))) isOpen = true;
  });
</script>

{#snippet grid(shown: [string, Parameter][])}
  <div class="fields">
    {#each shown as [key, parameter] (key)}
      {#if parameter.kind === 'group'}
        <div class="group stack" role="group" aria-label={parameter.label}>
          <p><strong>{parameter.label}</strong> <span class="help">{parameter.help}</span></p>
          <ParameterForm fields={parameter.fields} path={[...path, key]} {model} />
        </div>
      {:else}
        <ParameterField {parameter} path={[...path, key]} {model} />
      {/if}
    {/each}
  </div>
{/snippet}

{#if basic.length > 0}{@render grid(basic)}{/if}
{#if advanced.length > 0}
  <details bind:open={isOpen}>
    <summary>Advanced: {advanced.map(([, { label }]) => label).join(', ')}</summary>
    {@render grid(advanced)}
  </details>
{/if}

<style>
  .group {
    grid-column: 1 / -1;
  }
</style>
