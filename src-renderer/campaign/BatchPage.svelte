<!-- @component What the screens of campaigns, sweeps and bench runs share: the controls, the progress and the warnings. -->
<script lang="ts">
  import { CircleAlert, CirclePause, Copy, ListPlus, Pause, Play, X } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { PrecisionSummary } from '../../src-sim/experiments/campaign/precision/estimator.ts';
  import AskFor from '../components/AskFor.svelte';
  import Page from '../components/Page.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { sentence } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { clone } from '../library/actions.ts';
  import ExportMenu from '../library/ExportMenu.svelte';
  import { offersOf } from '../library/exports.ts';
  import OtherVersion from '../library/OtherVersion.svelte';
  import { isOtherVersion } from '../library/versions.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import ClusterJob from './ClusterJob.svelte';
  import ExtendByPrecision from './ExtendByPrecision.svelte';
  import GoOn from './GoOn.svelte';
  import { isGoing, isWaiting, live } from './live.svelte.ts';
  import { progressOf, timeLeft } from './progress.ts';
  import ProgressBar from './ProgressBar.svelte';

  interface Props {
    view: { run: SavedRun; warnings: string[]; secondsLeft: number | null };
    /** Planned for each campaign; absent for a sweep of runs. */
    trials: number | undefined;
    /** Of each campaign by precision that has begun. */
    precisions?: PrecisionSummary[];
    hasCensus?: boolean;
    more?: Snippet;
    children: Snippet;
  }
  let { view, trials, precisions = [], hasCensus = false, more, children }: Props = $props();
  const { run, secondsLeft } = $derived(view);

  const isOurs = $derived(!isOtherVersion(run));
  const canExtend = $derived(isOurs && !isGoing(run) && run.status !== 'submitted');

  const STOPS: Partial<Record<SavedRun['status'], string>> = {
    paused: 'It is paused.',
    cancelled: 'It was cancelled.',
    interrupted: 'Faultline closed or died while this was going.',
  };

  const queue = live(lab.queue, () => false);
  /** What the controls act on. */
  const id = $derived(run.parent ?? run.id);
  const jobFolder = live(
    () => lab.jobFolder(run.id),
    () => false,
  );
  const place = $derived(queue.value?.findIndex((entry) => entry.run.id === id));
  const pace = $derived.by(() => {
    if (place === -1) return 'In another Faultline';
    if (run.status === 'queued')
      return place ? `Waiting behind ${place} in the queue` : 'Waiting for its turn';
    if (secondsLeft !== null) return sentence(timeLeft(secondsLeft)).slice(0, -1);
    return run.kind === 'campaign' && !run.result ? 'Making the fault-free run' : 'Running';
  });
</script>

<Page title={run.name}>
  {#snippet lead()}<RunBadge {run} />{/snippet}
  {#snippet actions()}
    {#if run.parent}
      <a class="button" href={linkTo('sweep', run.parent)}>Open its sweep</a>
    {:else if isGoing(run)}
      <button class="button" disabled={place === -1} onclick={() => attempt(() => lab.pause(id))}>
        <Pause />Pause
      </button>
      <button class="button" disabled={place === -1} onclick={() => attempt(() => lab.cancel(id))}>
        <X />Cancel
      </button>
    {:else}
      {#if isOurs && run.status === 'submitted'}
        <button class="button" onclick={() => attempt(() => lab.proceed(id))}>
          <Play />Run the rest here
        </button>
      {:else if isOurs && run.status !== 'done'}
        <button class="button primary" onclick={() => attempt(() => lab.proceed(id))}><Play />Resume</button>
      {/if}
      {#if isWaiting(run)}
        <button class="button" onclick={() => attempt(() => lab.cancel(id))}><X />Cancel</button>
      {/if}
      {#if canExtend && run.isByPrecision}
        <ExtendByPrecision {run} {precisions} />
      {:else if canExtend && trials}
        {@const isDone = run.status === 'done'}
        <AskFor
          action="Extend"
          icon={ListPlus}
          label={run.kind === 'sweep' ? 'Trials in each campaign' : 'Trials in all'}
          help="The saved trials are kept. {isDone
            ? 'Four times as many halve the intervals.'
            : 'The total can be lowered too, as far as those.'}"
          suggestion={String(isDone ? 4 * trials : trials)}
          confirm="Run the rest"
          onanswer={(total) => lab.proceed(id, { trials: total })}
        />
      {/if}
    {/if}
    <button class="button" onclick={() => attempt(() => clone(run))}><Copy />Clone</button>
    <ExportMenu
      name={run.name}
      offers={offersOf([run.id], {
        hasTrials: trials !== undefined,
        hasCensus,
        areBenches: run.kind === 'bench',
      })}
    />
    {@render more?.()}
  {/snippet}

  <OtherVersion {run} />
  {#if run.status !== 'done'}
    <section class="row" aria-label="Progress">
      <strong>{progressOf(run)}</strong>
      <ProgressBar label="Progress" done={run.finished} of={run.planned} />
      {#if isGoing(run)}<span class="muted">{pace}</span>{/if}
    </section>
  {/if}
  {#if run.status === 'failed'}
    <p class="callout warning" role="alert">
      <CircleAlert />This {run.kind === 'bench' ? 'bench run' : run.kind} failed. {sentence(run.error ?? '')}
    </p>
  {:else if STOPS[run.status]}
    <p class="callout" role="status">
      <CirclePause />{STOPS[run.status]} What it had finished is saved{isOurs
        ? ', and resuming gives the same result as if it had never stopped'
        : ''}.
    </p>
  {/if}
  {#if jobFolder.value && !isGoing(run) && run.status !== 'done' && run.status !== 'failed'}
    <ClusterJob id={run.id} lastFolder={jobFolder.value} />
  {/if}
  <Warnings warnings={view.warnings}>
    {#if canExtend}<GoOn {run} {precisions} />{/if}
  </Warnings>
  {@render children()}
</Page>

<style>
  section {
    flex: none;
    gap: var(--space-4);
    padding: var(--space-2) var(--space-3);
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
    font-variant-numeric: tabular-nums;
  }
</style>
