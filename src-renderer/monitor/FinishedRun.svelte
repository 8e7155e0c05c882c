<script lang="ts">
  import { ChartColumn, CircleSlash, Copy, Microscope, RotateCw } from '@lucide/svelte';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import Notice from '../components/Notice.svelte';
  import Page from '../components/Page.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { cloneIntoWizard } from '../experiment/draft.svelte.ts';
  import { moment, sentence } from '../format.ts';
  import OtherVersion from '../library/OtherVersion.svelte';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { runAgain } from './repeat.ts';
  import Result from './Result.svelte';

  /** `original` is the run that this one repeats. */
  let { run, original }: { run: SavedRun; original?: string } = $props();

  const REASONS: Record<string, string> = {
    cancelled: 'It was stopped before the program ended.',
    interrupted: 'The application closed before the program ended.',
    failed: 'The simulator stopped.',
    queued: 'It is part of a sweep, which has not reached it yet.',
    paused: 'It is part of a sweep, which is paused.',
  };
</script>

<Page title={run.name}>
  {#snippet lead()}
    <RunBadge {run} /><span class="help number">
      {moment(run.createdAt)}
    </span>
  {/snippet}
  {#snippet actions()}
    {#if run.result?.reference}<a class="button" href={linkTo('autopsy', run.id)}>
        <Microscope />Autopsy
      </a>{/if}
    <button class="button" onclick={() => cloneIntoWizard(run)}><Copy />Clone</button>
    <button class="button" onclick={() => attempt(() => runAgain(run))}><RotateCw />Run again</button>
    {#if original && original !== run.id && run.result}
      <a class="button primary" href={linkTo('compare', original, run.id)}>
        <ChartColumn />Compare with the original
      </a>
    {/if}
  {/snippet}

  <OtherVersion {run} />
  {#if run.result}
    <Result {run} result={run.result} />
  {:else}
    <Notice
      icon={CircleSlash}
      isError={run.status === 'failed'}
      title={run.status === 'failed' ? 'This run failed' : `This run was ${run.status}`}
      text="{sentence(
        run.error ?? REASONS[run.status],
      )} Its settings and faults are saved, so it can be run again."
    />
  {/if}
</Page>
