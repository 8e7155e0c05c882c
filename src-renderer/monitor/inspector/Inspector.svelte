<script lang="ts">
  import type { Progress } from '../../../src-main/lab/api.ts';
  import Loaded from '../../components/Loaded.svelte';
  import Panel from '../../components/Panel.svelte';
  import Segments from '../../components/Segments.svelte';
  import { lab } from '../../lab.svelte.ts';
  import { Resource } from '../../shell/resource.svelte.ts';
  import type { Watch } from '../watch.svelte.ts';
  import Code from './Code.svelte';
  import SiteView from './SiteView.svelte';

  let { watch, progress, core = $bindable() }: { watch: Watch; progress: Progress; core: number } = $props();

  /** The first two are sites. Every other declared site is under the last. */
  const VIEWS = [
    { value: 'l1d.data', label: 'Data cache' },
    { value: 'core.register', label: 'Registers' },
    { value: 'code', label: 'Code' },
    { value: 'other', label: 'All state' },
  ];

  const stores = new Resource(async () =>
    (await lab.sites(watch.id)).filter(({ kind }) => kind === 'storage'),
  );
  let view = $state(VIEWS[0].value);
  let other = $state('core.fregister');
</script>

<Panel title="Inspector">
  {#snippet actions()}
    <select aria-label="Core to inspect" bind:value={core}>
      {#each progress.cores.keys() as number (number)}<option value={number}>Core {number}</option>{/each}
    </select>
  {/snippet}
  <Loaded resource={stores} failure="The machine cannot be inspected">
    {#snippet children(sites)}
      {@const site = sites.find(({ id }) => id === (view === 'other' ? other : view)) ?? sites[0]}
      <div class="row">
        <Segments label="View" options={VIEWS} value={view} onchange={(chosen) => (view = chosen)} />
        {#if view === 'other'}
          <select class="grow" aria-label="Site" bind:value={other}>
            {#each sites as { id } (id)}<option>{id}</option>{/each}
          </select>
        {/if}
      </div>
      {#key `${view} ${site.id} ${core}`}
        {#if view === 'code'}<Code {watch} {core} />{:else}<SiteView {watch} {progress} {site} {core} />{/if}
      {/key}
    {/snippet}
  </Loaded>
</Panel>
