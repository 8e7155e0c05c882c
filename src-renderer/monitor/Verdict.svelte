<!-- @component The outcome in plain words, and the next thing to try. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { Outcome } from '../../src-sim/experiments/outcomes.ts';
  import type { RunResult } from '../../src-sim/experiments/result.ts';
  import { plural } from '../../src-sim/text.ts';
  import { endingTitle, OUTCOME_TERMS, outcomeColour } from '../components/outcomes.ts';
  import { coresText, sentence } from '../format.ts';
  import Glossed from '../help/Glossed.svelte';
  import { lab } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import GapWarning from './GapWarning.svelte';
  import { repeatWith } from './repeat.ts';
  import RepeatOffers from './RepeatOffers.svelte';

  let { run, result }: { run: SavedRun; result: RunResult } = $props();

  const ADVICE: Partial<Record<Outcome, string>> = {
    masked:
      'A flip is masked when the bit is overwritten first, is never read again, or does not reach the output. ' +
      'A clean cache line (S or E) is simply dropped on eviction. For a flip that matters, press ' +
      '"Pick a line for me" in the inspector, midway through the run.',
    completed: 'To see what a fault does, clone this run and click a bit in the inspector while it runs.',
  };

  /** The advice on masking is about stored bits. */
  const isFlip = $derived(result.faults.every(({ fault }) => fault.site in result.storage));
  const { outcome, detail, deadlock } = $derived(result);
  const hasFailedItself = $derived(outcome === 'completed' && result.exitCode !== 0);

  const id = $derived(run.id);
  const hasStruck = $derived(result.reference !== undefined);
  const coverage = new Resource(async () => (hasStruck ? lab.coverage(id) : undefined));
  /** That an unprotected machine fails needs no explaining. */
  const needsExplaining = $derived(
    run.schemes.length > 0 && ['sdc', 'due', 'crash', 'hang'].includes(outcome),
  );
</script>

<section aria-label="Outcome" style:--tone={outcomeColour(hasFailedItself ? 'due' : outcome)}>
  <div class="words">
    <h2>{endingTitle(result)}</h2>
    <p>
      {#if OUTCOME_TERMS[outcome]}<strong><Glossed text={OUTCOME_TERMS[outcome]} />.</strong>{/if}
      {#if hasFailedItself}No fault was asked for. A code other than 0 usually means that the program failed;
        its output may say why. {detail && sentence(detail)}
      {:else if !deadlock}{catalogue.outcomes[outcome]} {detail && sentence(detail)}
      {:else if deadlock.remedy}The program never exits. {sentence(deadlock.remedy)}
      {:else}The machine deadlocked: none of its cores can go on.{/if}
    </p>
    {#if deadlock}
      <dl aria-label="Who waits for what">
        {#each deadlock.waits as { cores, what } (what)}<dt>{coresText(cores)}</dt>
          <dd>{what}</dd>{/each}
      </dl>
      {#if result.reference && result.reference.outcome !== 'completed'}
        <p>The fault-free run does not complete either.</p>
      {/if}
    {/if}
    {#each (needsExplaining && coverage.value?.gaps) || [] as gap (gap.message)}
      <GapWarning {gap} lead="Why" verb="Run it with" onremedy={(offer) => repeatWith(run, offer)} />
    {/each}
    {#if run.assumedLatency !== null}
      <p>
        <strong>Detection was assumed:</strong> the fault injector raises an alarm {plural(
          run.assumedLatency,
          'cycle',
        )} after each fault.
      </p>
    {/if}
    {#if ADVICE[outcome] && isFlip && !hasFailedItself}<p class="muted">
        <Glossed text={ADVICE[outcome]} />
      </p>{/if}
  </div>
  {#if coverage.value}<RepeatOffers {run} repeats={coverage.value.repeats} />{/if}
</section>

<style>
  section {
    display: flex;
    align-items: center;
    gap: var(--space-5);
    padding: var(--space-4);
    border: 1px solid color-mix(in srgb, var(--tone) 45%, var(--surface));
    border-radius: var(--radius-l);
    background: color-mix(in srgb, var(--tone) 10%, var(--surface));
  }
  h2 {
    font-size: var(--text-xl);
  }
  .words {
    display: grid;
    gap: var(--space-1);
    flex: 1;
    overflow-wrap: anywhere;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(30%) 1fr;
    gap: var(--space-1) var(--space-3);
    margin-top: var(--space-1);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface);
  }
  dt {
    font-weight: 600;
  }
  dt::first-letter {
    text-transform: uppercase;
  }
</style>
