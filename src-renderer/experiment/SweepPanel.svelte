<!-- @component The settings to vary, each with its values. Every combination of them is run. -->
<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import { plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { sentence } from '../format.ts';
  import Field from '../forms/Field.svelte';
  import { type Axis, axesOf, keyOf } from './axes.ts';
  import { readValues } from './values.ts';
  import ValuesField from './ValuesField.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const sweep = $derived(wizard.draft.sweep ?? {});
  const axes = $derived(axesOf(wizard.draft));
  const unused = $derived(
    Map.groupBy(
      axes.filter(({ path }) => !(path in sweep)),
      ({ group }) => group,
    ),
  );
  const problem = $derived(wizard.problems.find(({ path }) => path.join() === 'sweep')?.message);

  function set(path: string, values: unknown[] | undefined): void {
    const entries = Object.entries({ ...sweep, [path]: $state.snapshot(values) }).filter(([, held]) => held);
    wizard.draft.sweep = entries.length > 0 ? (Object.fromEntries(entries) as typeof sweep) : undefined;
  }

  /** Values that came from a file and are none of the options are offered beside them. */
  function optionsOf(options: Axis['options'], values: unknown[]): Axis['options'] {
    if (!options && values.every((value) => typeof value !== 'object')) return undefined;
    const isOffered = (value: unknown): boolean =>
      !!options?.some((one) => keyOf(one.value) === keyOf(value));
    const others = new Map(values.filter((value) => !isOffered(value)).map((value) => [keyOf(value), value]));
    return [...(options ?? []), ...[...others].map(([label, value]) => ({ value, label }))];
  }
</script>

<Panel
  title="Sweep"
  note={wizard.draft.sweep
    ? 'Every combination is run.'
    : 'Optional: repeat the experiment over several values of any settings.'}
>
  {#snippet actions()}
    <select
      aria-label="Vary a setting"
      onchange={({ currentTarget }) => {
        set(currentTarget.value, axes.find(({ path }) => path === currentTarget.value)?.first);
        currentTarget.value = '';
      }}
    >
      <option value="">Vary a setting…</option>
      {#each unused as [group, members] (group)}
        <optgroup label={group}>
          {#each members as { path, label } (path)}<option value={path}>{label}</option>{/each}
        </optgroup>
      {/each}
    </select>
  {/snippet}
  {#if wizard.draft.sweep}
    {#if problem}<p class="problem" role="alert">{sentence(problem)}</p>{/if}
    {#each Object.entries(sweep) as [path, values] (path)}
      {@const axis = axes.find((other) => other.path === path)}
      {@const label = axis?.label ?? path}
      {@const options = optionsOf(axis?.options, values)}
      {@const problem = wizard.problemAt(['sweep', path])}
      <div class="axis">
        {#if options}
          <Field {label} help={axis?.help ?? ''} {problem}>
            {#snippet children(control)}
              <div {...control} class="row wrap" role="group">
                {#each options as option (keyOf(option.value))}
                  {@const rest = values.filter((value) => keyOf(value) !== keyOf(option.value))}
                  {@const isChosen = rest.length < values.length}
                  <label class="chip row">
                    <input
                      type="checkbox"
                      checked={isChosen}
                      onchange={() => set(path, isChosen ? rest : [...values, option.value])}
                    />{option.label}
                  </label>
                {/each}
              </div>
            {/snippet}
          </Field>
        {:else}
          <ValuesField
            {label}
            help="{plural(values.length, 'value')}. Put commas between them, or write a range such as 1..10."
            unit={axis?.unit}
            {problem}
            {values}
            onchange={(text) => set(path, readValues(text))}
          />
        {/if}
        <button class="button quiet" aria-label="Stop varying {label}" onclick={() => set(path, undefined)}>
          <Trash2 />
        </button>
      </div>
    {/each}
  {/if}
</Panel>

<style>
  select {
    width: 170px;
  }
  .axis {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: start;
    gap: var(--space-2);
    padding-top: var(--space-2);
    border-top: var(--rule);
  }
  .axis > button {
    margin-top: 20px;
  }
</style>
