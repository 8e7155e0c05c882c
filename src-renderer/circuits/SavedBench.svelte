<!-- @component A bench run, as it goes and once it is over. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import BatchPage from '../campaign/BatchPage.svelte';
  import { isGoing, live } from '../campaign/live.svelte.ts';
  import TablePanel from '../charts/TablePanel.svelte';
  import Tiles from '../charts/Tiles.svelte';
  import Loaded from '../components/Loaded.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import Explorer from './Explorer.svelte';
  import { blockTable, settingsTable, tilesOf } from './tables.ts';

  let { id }: { id: string } = $props();

  const view = live(
    () => lab.bench(id),
    ({ run }) => isGoing(run),
  );
  const options = $derived({ inputsFrom: id });
  const opened = new Resource(async () =>
    lab.outlineBench({ ...(await lab.bench(id)).run.experiment }, options),
  );
</script>

<Loaded resource={view} failure="This bench run cannot be shown">
  {#snippet children({ run, summary, warnings, secondsLeft })}
    <BatchPage view={{ run: run as unknown as SavedRun, warnings, secondsLeft }} trials={undefined}>
      {#if summary}
        <Tiles tiles={tilesOf(summary)} />
        {#if opened.value?.outline}
          <Explorer
            outline={opened.value.outline}
            {summary}
            {options}
            run={run.status === 'done' ? run.id : undefined}
          />
        {/if}
        <Warnings warnings={opened.value?.problems.map(({ message }) => message) ?? []} />
        <TablePanel table={blockTable(summary)} />
      {/if}
      <TablePanel table={settingsTable(run.experiment)} />
    </BatchPage>
  {/snippet}
  {#snippet remedy()}<a class="button" href={linkTo('circuits')}>Choose a circuit</a>{/snippet}
</Loaded>
