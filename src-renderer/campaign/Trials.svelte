<script lang="ts">
  import { ChevronLeft, ChevronRight } from '@lucide/svelte';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import type { Trial, TrialOutcome } from '../../src-sim/experiments/campaign/trial.ts';
  import { grouped, plural, relativeErrorText } from '../../src-sim/text.ts';
  import Amount from '../charts/Amount.svelte';
  import { short } from '../charts/estimates.ts';
  import { TRIAL_OUTCOMES } from '../components/outcomes.ts';
  import Panel from '../components/Panel.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { lab } from '../lab.svelte.ts';
  import { isOtherVersion } from '../library/versions.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { groupsOf } from './breakdown.ts';
  import { placeIn } from './trial-place.svelte.ts';

  let { run, summary }: { run: SavedRun; summary: CampaignSummary } = $props();

  const PAGE = 12;

  // svelte-ignore state_referenced_locally
  const place = placeIn(run.id);
  const from = $derived(place.starts.at(-1) ?? 0);
  const listed = new Resource(() =>
    lab.trials(run.id, { from, limit: PAGE + 1, outcome: place.outcome || undefined, site: place.site }),
  );
  const trials = $derived(listed.value ?? []);
  const counts = $derived(summary.sites.find(({ id }) => id === place.site)?.counts ?? summary.counts);
  const countOf = (outcomes: readonly TrialOutcome[]): number =>
    outcomes.reduce((sum, outcome) => sum + counts[outcome], 0);

  const wholes = $derived(
    groupsOf(summary)
      .map(({ whole }) => whole)
      .join(' or of '),
  );

  const cell = (value: number | null | undefined): string =>
    value === null || value === undefined ? '–' : grouped(value);
  function errorOf({ relativeError, relativeTo }: Trial): string {
    if (relativeError === null) return '';
    if (relativeError === Infinity) return 'infinite relative error';
    const size = relativeError < 10 ? `${short(100 * relativeError)}%` : `${short(relativeError)} times`;
    return `off by ${size}${relativeTo === 'fault-free' ? '' : ' of the larger value (0.1.0)'}`;
  }
  const remarkOn = (trial: Trial): string =>
    [errorOf(trial), trial.followsRecovery && 'after a recovery'].filter(Boolean).join(', ');

  function jump({ value }: HTMLInputElement): void {
    const number = Math.floor(Number(value));
    place.starts = number > 0 ? [number] : [];
  }
</script>

<Panel
  title="Trials"
  note="{plural(
    countOf(place.outcome ? [place.outcome] : TRIAL_OUTCOMES),
    'trial',
  )}. Open one to follow its fault.{summary.precision
    ? ` Its weight is the share of ${wholes} that it stands for.`
    : ''}{isOtherVersion(run)
    ? ` Faultline ${run.simulatorVersion} ran them, so a replay may end differently.`
    : ''}"
  isFlush
>
  {#snippet actions()}
    <select aria-label="Outcome of trials" bind:value={place.outcome} onchange={() => (place.starts = [])}>
      <option value="">Any outcome</option>
      {#each TRIAL_OUTCOMES.filter((outcome) => summary.counts[outcome] > 0) as outcome (outcome)}
        <option value={outcome}>{outcome} ({grouped(counts[outcome])})</option>
      {/each}
    </select>
    <select aria-label="Site of trials" bind:value={place.site} onchange={() => (place.starts = [])}>
      <option value="">Any site</option>
      {#each summary.sites as { id } (id)}<option>{id}</option>{/each}
    </select>
    <input
      type="number"
      min="0"
      aria-label="From trial"
      placeholder="From trial"
      oninput={(event) => jump(event.currentTarget)}
    />
    <button
      class="button quiet"
      aria-label="Earlier trials"
      disabled={place.starts.length === 0}
      data-repeatable
      onclick={() => place.starts.pop()}
    >
      <ChevronLeft />
    </button>
    <button
      class="button quiet"
      aria-label="Later trials"
      disabled={trials.length <= PAGE}
      data-repeatable
      onclick={() => place.starts.push(trials[PAGE].index)}
    >
      <ChevronRight />
    </button>
  {/snippet}
  <table>
    <thead>
      <tr>
        <th>Trial</th><th>Outcome</th><th>Site</th>
        {#each ['Core', 'Entry', 'Bit', 'Struck at cycle', 'Cycles to detect', ...(summary.precision ? ['Weight'] : [])] as heading (heading)}<th
            class="number"
          >
            {heading}
          </th>{/each}
        <th>Function</th>
      </tr>
    </thead>
    <tbody>
      {#each trials.slice(0, PAGE) as trial (trial.index)}
        {@const { index, outcome, fault } = trial}
        <tr>
          <th scope="row"><a href={linkTo('autopsy', run.id, String(index))}>Trial {index}</a></th>
          <td>
            <RunBadge run={{ status: 'done', outcome }} />
            <span
              class="help"
              title={trial.relativeError
                ? relativeErrorText(trial.relativeError, trial.relativeTo)
                : undefined}
            >
              {remarkOn(trial)}
            </span>
          </td>
          <td class="mono">{fault.site}</td>
          {#each [fault.core, fault.index, [fault.bit].flat()[0], trial.struck, trial.detectionLatency] as value, column (column)}
            <td class="number">{cell(value)}</td>
          {/each}
          {#if trial.weight !== undefined}
            <td class="number"><Amount of={{ text: `${short(100 * trial.weight)}%` }} /></td>
          {/if}
          <td class="mono truncate">{trial.function ?? '–'}</td>
        </tr>
      {:else}
        {#if listed.value || listed.error}<tr>
            <td colspan="10" class="muted">{listed.error ?? 'No trial matches.'}</td>
          </tr>{/if}
      {/each}
    </tbody>
  </table>
</Panel>

<style>
  input {
    width: 110px;
  }
  td,
  tbody th {
    padding-block: var(--space-1);
    white-space: nowrap;
  }
  .truncate {
    max-width: 220px;
  }
</style>
