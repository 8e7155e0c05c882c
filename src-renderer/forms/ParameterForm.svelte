<!-- @component The form for some declared parameters. Unless wrong, advanced ones are folded and idle ones hidden. -->
<script lang="ts">
  import type { Fields, Parameter } from '../../src-sim/declarations/parameters.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import ParameterField from './ParameterField.svelte';
  import ParameterForm from './ParameterForm.svelte';
  import { idleReason } from './relevance.ts';
  import type { FormModel, Path } from './settings.ts';

  interface Props {
    fields: Fields;
    path: Path;
    model: FormModel;
    /** It follows other fields, so advanced ones fold even if they are all that it has. */
    isSequel?: boolean;
  }
  let { fields, path, model, isSequel = false }: Props = $props();

  const entries = $derived(
    Object.entries(fields).filter(
      ([key, parameter]) =>
        !idleReason(catalogue.machine, parameter, model) || model.problemAt([...path, key]),
    ),
  );
  const hasBasics = $derived(isSequel || entries.some(([, parameter]) => !parameter.advanced));
  const advanced = $derived(entries.filter(([, parameter]) => hasBasics && parameter.advanced));
  const basic = $derived(entries.filter((entry) => !advanced.includes(entry)));

  /** Groups in a row that explain their fields in the same words do so once. */
  const helpOf = (parameter: Parameter): string =>
    parameter.kind === 'group'
      ? Object.values(parameter.fields)
          .map(({ help }) => help)
          .join()
      : '';

  let isOpen = $state(false);
  $effect(() => {
    if (advanced.some(([key]) => model.problemAt([...path, key]))) isOpen = true;
  });
</script>

{#snippet grid(shown: [string, Parameter][])}
  <div class="fields">
    {#each shown as [key, parameter], index (key)}
      {#if parameter.kind === 'group'}
        <div
          class="group"
          class:isRepeat={index > 0 && helpOf(shown[index - 1][1]) === helpOf(parameter)}
          role="group"
          aria-label={parameter.label}
        >
          <p><strong>{parameter.label}</strong><br /><span class="help">{parameter.help}</span></p>
          <div class="stack"><ParameterForm fields={parameter.fields} path={[...path, key]} {model} /></div>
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
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: 160px minmax(0, 1fr);
    gap: var(--space-3);
  }
  .isRepeat :global(.field > .help) {
    display: none;
  }
</style>
