<!-- @component The settings to vary, each with its values. Every combination of them is run. -->
<script lang="ts">
  import { Trash2 } from '@lucide/svelte';
  import type { InvalidPoint } from '../../src-main/lab/api.ts';
  import type { Problem } from '../../src-sim/declarations/parameters.ts';
  import { plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import Field from '../forms/Field.svelte';
  import ValuesField from '../forms/ValuesField.svelte';
  import { protectionTitle } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { type Axis, axesOf, keyOf } from './axes.ts';
  import Caution from './Caution.svelte';
  import Misfit from './Misfit.svelte';
  import RelativeOffer from './RelativeOffer.svelte';
  import Remedies from './Remedies.svelte';
  import { applyRemedy } from './undo.svelte.ts';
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
  /** The left-out combinations that a change to the machine would let run, by that change. */
  const misfits = $derived(
    Map.groupBy(wizard.size?.invalid.filter(({ fix }) => fix) ?? [], ({ fix }) => JSON.stringify(fix)),
  );

  const at = (found: Problem[], ...path: string[]): Problem[] =>
    found.filter((one) => one.path.join() === ['sweep', ...path].join());

  function misfitOf(points: InvalidPoint[]): Problem {
    const [{ settings, fix }] = points;
    const ids = (settings.schemes ?? '').split(' + ').filter((id) => /^[\w-]+$/.test(id));
    const subject = ids.length > 0 ? protectionTitle(ids) : 'their protection';
    const count = `${plural(points.length, 'combination')} ${points.length > 1 ? 'are' : 'is'}`;
    return {
      path: ['sweep'],
      message: `${count} left out, because the machine does not suit ${subject}`,
      fix,
    };
  }

  const stop = (path: string, label: string): Promise<void> =>
    attempt(() => applyRemedy({ label: `Stop varying ${label}`, changes: [{ path: ['sweep', path] }] }));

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
    {#if at(wizard.problems).length > 0}<Misfit problems={at(wizard.problems)} />{/if}
    {#each Object.entries(sweep) as [path, values] (path)}
      {@const axis = axes.find((other) => other.path === path)}
      {@const label = axis?.label ?? path}
      {@const options = optionsOf(axis?.options, values)}
      {@const problems = at(wizard.problems, path)}
      {@const isMisfit = problems.some(({ fix }) => fix)}
      {@const problem = isMisfit ? undefined : wizard.problemAt(['sweep', path])}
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
            help="{plural(
              values.length,
              'value',
            )}. Put a comma and a space between them, or write a range such as 1..10."
            unit={axis?.unit}
            {problem}
            {values}
            hasDecimals={axis?.hasDecimals}
            onchange={(typed) => set(path, typed)}
          />
        {/if}
        <button class="button quiet" aria-label="Stop varying {label}" onclick={() => stop(path, label)}>
          <Trash2 />
        </button>
      </div>
      {#if isMisfit}<Misfit {problems} />{:else}<Remedies remedies={problems[0]?.remedies} />{/if}
      <Caution warnings={at(wizard.warnings, path)} />
    {/each}
    <RelativeOffer draft={wizard.draft} />
    <Caution warnings={at(wizard.warnings)} />
    {#each misfits as [key, points] (key)}
      <Misfit problems={[misfitOf(points)]} combination={points[0].settings} />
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
