<!-- @component The single runs that are going. While there are none, it shows nothing. -->
<script lang="ts">
  import { X } from '@lucide/svelte';
  import { live } from '../campaign/live.svelte.ts';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { quantity } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';

  const going = live(
    async () => {
      const { runs } = await lab.listRuns({ kinds: ['run'], state: 'running' });
      return Promise.all(runs.map(async (run) => ({ run, progress: await lab.progress(run.id) })));
    },
    ({ length }) => length > 0,
  );
</script>

{#if going.value?.length}
  <Panel title="Running" isFlush>
    {#each going.value as { run, progress } (run.id)}
      <div class="row">
        <a class="grow truncate" href={linkTo('monitor', run.id)}>{run.name}</a>
        <span class="muted number">
          {progress ? quantity(progress.cycles, 'cycles') : 'In another process'}
        </span>
        <RunBadge {run} label={progress?.isPaused ? 'paused' : undefined} />
        <button
          class="button quiet"
          aria-label="Cancel {run.name}"
          title="Cancel"
          disabled={!progress}
          onclick={() => attempt(() => lab.cancel(run.id))}
        >
          <X />
        </button>
      </div>
    {/each}
  </Panel>
{/if}

<style>
  div {
    gap: var(--space-3);
    padding: var(--space-1) var(--space-3);
    border-top: var(--rule);
    font-variant-numeric: tabular-nums;
  }
  a {
    font-weight: 500;
  }
</style>
