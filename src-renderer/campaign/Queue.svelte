<!-- @component The campaigns and sweeps that run or wait here. While there are none, it shows nothing. -->
<script lang="ts">
  import { ArrowDown, ArrowUp, Pause, X } from '@lucide/svelte';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { lab } from '../lab.svelte.ts';
  import { routeOf } from '../library/routes.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt, toasts } from '../shell/toasts.svelte.ts';
  import { live } from './live.svelte.ts';
  import { progressOf, timeLeft } from './progress.ts';
  import ProgressBar from './ProgressBar.svelte';

  const queue = live(lab.queue, ({ length }) => length > 0);
  const entries = $derived(queue.value ?? []);

  async function stop(id: string, name: string, how: 'pause' | 'cancel'): Promise<void> {
    await lab[how](id);
    toasts.show({
      text: `${how === 'pause' ? 'Paused' : 'Cancelled'} "${name}". What it has finished is saved.`,
      action: { label: 'Resume', run: () => lab.proceed(id) },
    });
  }
</script>

{#if entries.length > 0}
  <Panel
    title="Queue"
    note="The first has all the host's cores. Moving it down keeps what it has finished."
    isFlush
  >
    <ol>
      {#each entries as { run, secondsLeft }, place (run.id)}
        {@const { id, name } = run}
        {@const controls = [
          { label: 'Move up', icon: ArrowUp, isOff: place === 0, act: () => lab.reorder(id, place - 1) },
          {
            label: 'Move down',
            icon: ArrowDown,
            isOff: place === entries.length - 1,
            act: () => lab.reorder(id, place + 1),
          },
          { label: 'Pause', icon: Pause, act: () => stop(id, name, 'pause') },
          { label: 'Cancel', icon: X, act: () => stop(id, name, 'cancel') },
        ]}
        <li>
          <a class="truncate" href={linkTo(...routeOf(run))} title={name}>{name}</a>
          <span><RunBadge {run} isBare /></span>
          <div class="progress">
            <ProgressBar label="Progress of {name}" done={run.finished} of={run.planned} />
            <p class="help truncate">
              {progressOf(run)}{secondsLeft === null ? '' : `, ${timeLeft(secondsLeft)}`}
            </p>
          </div>
          <div class="controls">
            {#each controls as { label, icon: Icon, isOff, act } (label)}
              <button
                class="button quiet"
                title={label}
                aria-label="{label}: {name}"
                disabled={isOff}
                onclick={() => attempt(act)}
              >
                <Icon />
              </button>
            {/each}
          </div>
        </li>
      {/each}
    </ol>
  </Panel>
{/if}

<style>
  ol {
    padding: 0;
    list-style: none;
  }
  li {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 84px minmax(0, 1fr) auto;
    align-items: center;
    gap: var(--space-3);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    border-top: var(--rule);
  }
  a {
    font-weight: 500;
  }
  .progress {
    display: grid;
    gap: var(--space-1);
    font-variant-numeric: tabular-nums;
  }
  .controls {
    display: flex;
  }
</style>
