<script lang="ts">
  import type { Progress } from '../../../src-main/lab/api.ts';
  import type { Site } from '../../../src-sim/faults/sites.ts';
  import type { MachineConfig } from '../../../src-sim/machine/parameters.ts';
  import Loaded from '../../components/Loaded.svelte';
  import Panel from '../../components/Panel.svelte';
  import Segments from '../../components/Segments.svelte';
  import { lab } from '../../lab.svelte.ts';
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

  const VIEWS = [
    { value: 'caches', label: 'Caches' },
    { value: 'registers', label: 'Registers' },
    { value: 'code', label: 'Code' },
    { value: 'all', label: 'All state' },
    { value: 'events', label: 'Events' },
  ];
  /** The storage that each view offers. */
  const OFFERS: Record<string, ((site: Site) => boolean) | undefined> = {
    caches: ({ id, takesAddress }) => takesAddress && id.endsWith('.data'),
    registers: ({ id }) => id.startsWith('core.'),
    all: () => true,
  };

  const declared = new Resource(() => lab.sites(watch.id));
  let view = $state(VIEWS[0].value);
  const picks = $state<Record<string, string>>({
    caches: 'l1d.data',
    registers: 'core.register',
    all: 'memory',
  });
</script>

<Panel title="Inspector">
  {#snippet actions()}
    <select aria-label="Core to inspect" bind:value={core}>
      {#each progress.cores.keys() as number (number)}<option value={number}>Core {number}</option>{/each}
    </select>
  {/snippet}
  <Loaded resource={declared} failure="The machine cannot be inspected">
    {#snippet children(sites)}
      {@const offered = sites.filter((site) => site.kind === 'storage' && OFFERS[view]?.(site))}
      {@const site = offered.find(({ id }) => id === picks[view])}
      <div class="row">
        <Segments label="View" options={VIEWS} value={view} onchange={(chosen) => (view = chosen)} />
        {#if site}
          <select
            class="grow"
            aria-label="Site"
            title={site.id}
            value={site.id}
            onchange={(event) => (picks[view] = event.currentTarget.value)}
          >
            {#each offered as { id } (id)}<option>{id}</option>{/each}
          </select>
        {/if}
      </div>
      {#if view === 'events'}
        <Events {watch} {progress} {machine} sites={sites.filter(({ kind }) => kind === 'event')} />
      {:else}
        {#key `${view} ${site?.id} ${core}`}
          {#if site}<SiteView {watch} {progress} {site} {core} />{:else}<Code {watch} {core} />{/if}
        {/key}
      {/if}
    {/snippet}
  </Loaded>
</Panel>
