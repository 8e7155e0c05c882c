<!-- @component `#/monitor/RUN`, or `#/monitor/RUN/ORIGINAL` for a repeat. Without a run it shows the newest. -->
<script lang="ts">
  import { Activity } from '@lucide/svelte';
  import Loaded from '../components/Loaded.svelte';
  import Notice from '../components/Notice.svelte';
  import { lab } from '../lab.svelte.ts';
  import { routeOf } from '../library/routes.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { linkTo, route } from '../shell/router.svelte.ts';
  import FinishedRun from './FinishedRun.svelte';
  import LiveRun from './LiveRun.svelte';

  const saved = new Resource(async () => {
    const id = route.parts.at(0) ?? (await lab.listRuns({ limit: 1, kinds: ['run'] })).runs.at(0)?.id;
    return id === undefined ? null : lab.getRun(id);
  }).followingRuns();
  $effect(() => {
    if (saved.value && saved.value.kind !== 'run') location.replace(linkTo(...routeOf(saved.value)));
  });
</script>

<Loaded resource={saved} failure="This run cannot be shown">
  {#snippet children(run)}
    {#if run?.kind === 'run'}
      {#key run.id}
        {#if run.status === 'running'}
          <LiveRun {run} onAbsent={() => saved.refresh()} />
        {:else}
          <FinishedRun {run} original={route.parts.at(1)} />
        {/if}
      {/key}
    {:else if !run}
      <Notice
        icon={Activity}
        title="Nothing has run yet"
        text="Start an experiment, and its cores, caches and links appear here as it runs."
        next={{ screen: 'new', label: 'Set up an experiment' }}
      />
    {/if}
  {/snippet}
  {#snippet remedy()}<a class="button" href={linkTo('library')}>Open the library</a>{/snippet}
</Loaded>
