<script lang="ts">
  import { formatSize } from '../../src-sim/text.ts';
  import Field from './Field.svelte';
  import SelectField from './SelectField.svelte';
  import type { FormModel, Leaf, Path } from './settings.ts';
  import TextField from './TextField.svelte';

  let { parameter, path, model }: { parameter: Leaf; path: Path; model: FormModel } = $props();

  const value = $derived(model.get(path) ?? parameter.default);
  const text = $derived({ label: parameter.label, help: parameter.help, problem: model.problemAt(path) });
  const onchange = (written: unknown): void => model.set(path, written);
</script>

{#if parameter.kind === 'choice'}
  <SelectField {...text} options={parameter.options} value={String(value)} {onchange} />
{:else if parameter.kind === 'subset'}
  {@const chosen = [value].flat()}
  <Field {...text} isWide>
    {#snippet children(control)}
      <div {...control} class="options" role="group">
        {#each parameter.options as { value: option, label } (option)}
          {@const isChosen = chosen.includes(option)}
          <label class="row">
            <input
              type="checkbox"
              checked={isChosen}
              onchange={() =>
                onchange(isChosen ? chosen.filter((other) => other !== option) : [...chosen, option])}
            />{label}
          </label>
        {/each}
      </div>
    {/snippet}
  </Field>
{:else if parameter.kind === 'size'}
  <TextField {...text} value={typeof value === 'number' ? formatSize(value) : String(value)} {onchange} />
{:else}
  <TextField {...text} value={String(value)} unit={parameter.unit} {onchange} />
{/if}

<style>
  .options {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
    gap: var(--space-1) var(--space-4);
  }
</style>
