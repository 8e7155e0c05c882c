<!-- @component Chooses a campaign's sites among those that the machine and its schemes declare. -->
<script lang="ts">
  import type { Site } from '../../src-sim/faults/sites.ts';
  import Panel from '../components/Panel.svelte';
  import { SITE_KINDS } from '../faults/fields.ts';
  import { compact, sentence } from '../format.ts';
  import { isNamedBy } from './campaign.ts';

  interface Props {
    sites: Site[];
    patterns: string[];
    problem?: string;
    onchange(patterns: string[]): void;
  }
  let { sites, patterns, problem, onchange }: Props = $props();

  const isChosen = (site: Site): boolean => patterns.some((name) => isNamedBy(name, site));
  const strays = $derived(patterns.filter((name) => !sites.some((site) => isNamedBy(name, site))));
  let pointed = $state<Site>();

  /** A pattern that names any of `dropped` gives way to the rest of its sites. */
  const without = (dropped: Site[]): string[] =>
    patterns.flatMap((name) => {
      const named = sites.filter((site) => isNamedBy(name, site));
      const rest = named.filter((site) => !dropped.includes(site));
      return rest.length === named.length ? name : rest.map(({ id }) => id);
    });
</script>

<Panel title="Sites" note={pointed ? `${pointed.id}: ${pointed.help}` : 'Point at a site to see what it is.'}>
  {#if problem}<p class="problem" role="alert">{sentence(problem)}</p>{/if}
  {#if sites.length === 0}
    <p class="muted">They are listed once the machine, the program and the protection are valid.</p>
  {:else}
    {#each strays as name (name)}
      <label class="row mono">
        <input
          type="checkbox"
          checked
          onchange={() => onchange(patterns.filter((other) => other !== name))}
        />
        {name}
      </label>
    {/each}
  {/if}
  {#each Object.entries(SITE_KINDS) as [kind, title] (kind)}
    {@const members = sites.filter((site) => site.kind === kind)}
    {@const count = members.filter(isChosen).length}
    {#if members.length > 0}
      <div role="group" aria-label={title}>
        <label class="row kind">
          <input
            type="checkbox"
            checked={count === members.length}
            indeterminate={count > 0 && count < members.length}
            onchange={() => onchange([...without(members), ...(count < members.length ? [kind] : [])])}
          />{title}
        </label>
        <div class="members">
          {#each members as site (site.id)}
            <label class="row" title={site.help} onpointerenter={() => (pointed = site)}>
              <input
                type="checkbox"
                checked={isChosen(site)}
                onfocus={() => (pointed = site)}
                onchange={() => onchange(isChosen(site) ? without([site]) : [...patterns, site.id])}
              />
              <span class="mono truncate">{site.id}</span>
              {#if kind === 'storage'}<span class="help number">{compact(site.bits)} bits</span>{/if}
            </label>
          {/each}
        </div>
      </div>
    {/if}
  {/each}
</Panel>

<style>
  .kind {
    width: fit-content;
    font-weight: 500;
  }
  .members {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(205px, 1fr));
    gap: 0 var(--space-3);
    margin: var(--space-1) 0 0 23px;
  }
  label {
    min-height: 24px;
  }
  input {
    flex: none;
  }
</style>
