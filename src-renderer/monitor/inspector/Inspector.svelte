<script lang="ts">
  import type { Progress, Suggestion } from '../../../src-main/lab/api.ts';
  import type { Site } from '../../../src-sim/faults/sites.ts';
  import type { MachineConfig } from '../../../src-sim/machine/parameters.ts';
  import Loaded from '../../components/Loaded.svelte';
  import Panel from '../../components/Panel.svelte';
  import Segments from '../../components/Segments.svelte';
  import { lab } from '../../lab.svelte.ts';
  import { catalogue } from '../../shell/catalogue.ts';
  import { Resource } from '../../shell/resource.svelte.ts';
  import type { Watch } from '../watch.svelte.ts';
  import Code from './Code.svelte';
  import Events from './Events.svelte';
  import SiteView from './SiteView.svelte';

  interface Props {
    watch: Watch;
    progress: Progress;
    machine: MachineConfig;
    core: number;
  }
  let { watch, progress, machine, core = $bindable() }: Props = $props();

  const ownerOf = ({ id }: Site): string | undefined =>
    catalogue.schemes.find((scheme) => id.startsWith(`${scheme.id}.`))?.title;

  /** `offers` tells the storage that a view shows. */
  const VIEWS: { value: string; label: string; offers?: (site: Site) => boolean }[] = [
    {
      value: 'caches',
      label: 'Caches',
      offers: (site) => site.takesAddress && site.id.endsWith('.data') && !ownerOf(site),
    },
    { value: 'registers', label: 'Registers', offers: ({ id }) => id.startsWith('core.') },
    { value: 'code', label: 'Code' },
    { value: 'schemes', label: 'Protection', offers: (site) => ownerOf(site) !== undefined },
    { value: 'all', label: 'All state', offers: () => true },
    { value: 'events', label: 'Events' },
  ];

  const declared = new Resource(() => lab.sites(watch.id));
  let view = $state(VIEWS[0].value);
  const picks = $state<Record<string, string>>({
    caches: 'l1d.data',
    registers: 'core.register',
    all: 'memory',
  });

  const storage = $derived(declared.value?.filter(({ kind }) => kind === 'storage') ?? []);
  const views = $derived(VIEWS.filter(({ offers }) => !offers || storage.some(offers)));
  const offered = $derived(
    storage.filter((site) => VIEWS.find(({ value }) => value === view)?.offers?.(site)),
  );
  const site = $derived(offered.find(({ id }) => id === picks[view]) ?? offered.at(0));

  let suggested = $state.raw<{ site: string; core: number; line: Suggestion }>();
  const suggestion = $derived(
    suggested?.site === site?.id && suggested?.core === core ? suggested.line : undefined,
  );

  /** The line may be another core's, if the chosen one has none that will be read. */
  function onsuggest(line: Suggestion | undefined): void {
    core = line?.core ?? core;
    suggested = line && site && { site: site.id, core, line };
  }
</script>

<Panel title="Inspector">
  {#snippet actions()}
    {#if site}
      <select
        aria-label="Site"
        title={site.help}
        value={site.id}
        onchange={(event) => (picks[view] = event.currentTarget.value)}
      >
        {#each Map.groupBy(offered, (other) => ownerOf(other) ?? 'Machine') as [label, members] (label)}
          <optgroup {label}>
            {#each members as { id } (id)}<option>{id}</option>{/each}
          </optgroup>
        {/each}
      </select>
    {/if}
    <select aria-label="Core to inspect" bind:value={core}>
      {#each progress.cores.keys() as number (number)}<option value={number}>Core {number}</option>{/each}
    </select>
  {/snippet}
  <Loaded resource={declared} failure="The machine cannot be inspected">
    {#snippet children(sites)}
      <Segments label="View" options={views} value={view} onchange={(chosen) => (view = chosen)} />
      {#if view === 'events'}
        <Events {watch} {progress} {machine} sites={sites.filter(({ kind }) => kind === 'event')} />
      {:else}
        {#key `${view} ${site?.id} ${core}`}
          {#if site}<SiteView {watch} {progress} {site} {core} {suggestion} {onsuggest} />{:else}<Code
              {watch}
              {core}
            />{/if}
        {/key}
      {/if}
    {/snippet}
  </Loaded>
</Panel>
