<script lang="ts">
  import { FastForward, Pause, Play, Square, StepBack, StepForward } from '@lucide/svelte';
  import type { Progress } from '../../src-main/lab/api.ts';
  import type { Experiment } from '../../src-sim/experiments/experiment.ts';
  import { plural } from '../../src-sim/text.ts';
  import { compact } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { watchingPace } from './pace.ts';
  import type { Watch } from './watch.svelte.ts';

  let { watch, progress, experiment }: { watch: Watch; progress: Progress; experiment: Experiment } =
    $props();

  const PACES = [1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
  const QUANTA = [1, 10, 100, 1000, 10_000];

  const paces = $derived(
    [...new Set([...PACES, watchingPace(experiment), progress.pace ?? PACES[0]])].sort((a, b) => a - b),
  );
  let quanta = $state(QUANTA[0]);

  const toggle = (): Promise<void> => watch.control(progress.isPaused ? lab.resume : lab.pause);
  const step = (): Promise<void> => watch.control((id) => lab.step(id, quanta * experiment.machine.quantum));
  const back = (): Promise<void> => watch.goBack(progress.cycles - quanta * experiment.machine.quantum);
  const hurry = (): Promise<void> =>
    watch.control(async (id) => {
      const { isPaused } = progress;
      await lab.setPace(id, null);
      if (isPaused) await lab.resume(id);
    });
  const setPace = (written: string): Promise<void> =>
    watch.control((id) => lab.setPace(id, written ? Number(written) : null));

  const SHORTCUTS: Record<string, (() => Promise<void>) | undefined> = {
    p: toggle,
    s: step,
    b: back,
    f: hurry,
  };

  function onkeydown({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const isTyping =
      target instanceof Element &&
      target.matches('select, textarea, input:not([type=radio], [type=checkbox])');
    if (!isTyping && !ctrlKey && !metaKey && !altKey) void SHORTCUTS[key]?.();
  }
</script>

<svelte:window {onkeydown} />

<button class="button" onclick={() => watch.control(lab.cancel)}><Square />Cancel</button>
<span class="divider"></span>
<select
  aria-label="Pace"
  value={String(progress.pace ?? '')}
  onchange={(event) => setPace(event.currentTarget.value)}
>
  {#each paces as pace (pace)}<option value={String(pace)}>{compact(pace)} cycles/s</option>{/each}
  <option value="">No limit</option>
</select>
<button
  class="button"
  title="Run to the end at full speed (F)"
  disabled={progress.pace === null && !progress.isPaused}
  onclick={hurry}
>
  <FastForward />Full speed
</button>
<span class="divider"></span>
<select aria-label="Step length" bind:value={quanta}>
  {#each QUANTA as count (count)}
    <option value={count}>{plural(count * experiment.machine.quantum, 'cycle')}</option>
  {/each}
</select>
<button
  class="button"
  aria-label="Step back"
  title="Step back (B)"
  disabled={progress.cycles === 0}
  data-repeatable
  onclick={back}
>
  <StepBack />
</button>
<button class="button" title="Step (S)" data-repeatable onclick={step}><StepForward />Step</button>
<button class="button toggle" class:primary={progress.isPaused} title="Pause or resume (P)" onclick={toggle}>
  {#if progress.isPaused}<Play />Resume{:else}<Pause />Pause{/if}
</button>

<style>
  .toggle {
    width: 98px;
  }
  select {
    flex: none;
  }
  .divider {
    height: var(--space-5);
    border-left: var(--rule);
  }
</style>
