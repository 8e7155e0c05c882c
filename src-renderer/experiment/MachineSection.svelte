<!-- @component One group of machine settings, folded to a line that sums it up. -->
<script lang="ts" module>
  import { SvelteSet } from 'svelte/reactivity';

  /** Kept while other steps are shown. */
  const opened = new SvelteSet<string>();

  const MOST_IN_SUMMARY = 3;

  /** `4 ways` speaks for itself, and `128 entries` does not. */
  const needsLabel = (field: Leaf): boolean => 'unit' in field && field.unit !== field.label.toLowerCase();
</script>

<script lang="ts">
  import { ChevronDown, ChevronRight } from '@lucide/svelte';
  import type { Group } from '../../src-sim/declarations/parameters.ts';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { idleReason } from '../forms/relevance.ts';
  import { departures, describeValue, type Leaf } from '../forms/settings.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, name, group }: { wizard: Wizard; name: string; group: Group } = $props();

  const path = $derived(['machine', name]);
  const optional = $derived(
    Object.entries(group.fields)
      .flatMap(([key, field]) => ('whenOn' in field ? { key, value: field.whenOn } : []))
      .at(0),
  );
  const isOn = $derived(!optional || (wizard.get([...path, optional.key]) ?? 0) !== 0);
  const isOpen = $derived(opened.has(name) && (isOn || wizard.problemAt(path) !== undefined));
  const changes = $derived(departures(group.fields, wizard.get(path)).length);
  const summary = $derived.by(() => {
    const leaves = Object.entries(group.fields).flatMap(([key, field]) =>
      field.kind === 'group' || idleReason(catalogue.machine, field, wizard)
        ? []
        : [{ field, text: describeValue(field, wizard.get([...path, key]) ?? field.default) }],
    );
    const main = leaves.filter(({ field }, index) => index === 0 || !field.advanced);
    return main
      .slice(0, MOST_IN_SUMMARY)
      .map(({ field, text }, index) => (index > 0 && needsLabel(field) ? `${field.label} ${text}` : text))
      .join(' · ');
  });

  $effect(() => {
    if (wizard.problemAt(path)) opened.add(name);
  });

  /** The size that it had, in case it is switched on again. */
  let setAside: unknown;

  function flip(): void {
    if (!optional) return;
    const place = [...path, optional.key];
    const next = isOn ? 0 : (setAside ?? optional.value);
    if (isOn) setAside = wizard.get(place);
    wizard.set(place, next);
  }

  function unfold(): void {
    if (isOpen) return void opened.delete(name);
    if (!isOn) flip();
    opened.add(name);
  }
</script>

<section aria-label={group.label}>
  <div class="line row">
    <div class="handle row grow">
      <button class="row" aria-expanded={isOpen} onclick={unfold}>
        {#if isOpen}<ChevronDown />{:else}<ChevronRight />{/if}
        <strong class:muted={!isOn}>{group.label}</strong>
      </button>
      <span class="help grow truncate">{isOn ? (isOpen ? group.help : summary || group.help) : 'None'}</span>
      {#if changes > 0 && isOn}<span class="changes">{changes} changed</span>{/if}
    </div>
    {#if optional}
      <label class="row help">
        Use <input type="checkbox" aria-label="Use {group.label}" checked={isOn} onchange={flip} />
      </label>
    {/if}
  </div>
  {#if isOpen}
    <div class="body stack"><ParameterForm fields={group.fields} {path} model={wizard} /></div>
  {/if}
</section>

<style>
  section {
    border-top: var(--rule);
  }
  .line {
    padding-inline: var(--space-2) var(--space-3);
  }
  .line:hover {
    background: var(--sunken);
  }
  button {
    height: 34px;
    outline-offset: -2px;
    text-align: left;
  }
  .handle {
    position: relative;
  }
  /* The whole line opens it. */
  button::after {
    content: '';
    position: absolute;
    inset: 0;
  }
  strong {
    width: 140px;
    font-weight: 500;
  }
  .changes {
    color: var(--accent);
    font-size: var(--text-s);
  }
  .body {
    padding: var(--space-1) var(--space-3) var(--space-3) 31px;
  }
</style>
