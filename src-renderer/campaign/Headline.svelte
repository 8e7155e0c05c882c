<!-- @component A campaign's result in a sentence, and its main figures. -->
<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import { shown, shownHours, shownShare } from '../charts/estimates.ts';
  import Tiles from '../charts/Tiles.svelte';
  import { duration } from './progress.ts';
  import { isAllStorage, isJudged, storageOf } from './scopes.ts';

  let { run, summary, headline }: { run: SavedRun; summary: CampaignSummary; headline: string } = $props();

  const { pooled, sites, counts } = $derived(summary);
  const storage = $derived(storageOf(summary));
  const isWhole = $derived(isAllStorage(summary));
  const tiles = $derived(
    [
      {
        label: 'Trials',
        value: {
          text: grouped(run.finished),
          range: `at ${plural(sites.length, 'site')}, in ${duration(run.hostSeconds ?? 0)}`,
        },
      },
      !isWhole &&
        isJudged(pooled) && {
          label: 'Share of trials that fail',
          value: shownShare(pooled.shares.failure),
          help: 'Due, sdc, crash and hang together, at every site. Each trial has the same weight.',
        },
      storage && {
        label: 'Storage faults that fail',
        value: shownShare(storage.shares.failure),
        help: 'Due, sdc, crash and hang together, each site weighted by its size.',
      },
      storage &&
        isWhole && {
          label: 'Silent corruption',
          value: shownShare(storage.shares.sdc),
          help: 'The share of storage faults that end in a wrong result.',
        },
      storage && {
        label: isWhole ? 'Expected failures, bit-cycles' : 'Expected in storage, bit-cycles',
        value: shown(storage.expectedFailures),
        help: 'The fault space of storage times the share that fails. Rank schemes by this.',
      },
      storage?.mttf && {
        label: isWhole ? 'MTTF, at the assumed rate' : 'MTTF of storage, assumed rate',
        value: shownHours(storage.mttf.failure),
      },
      !storage && { label: 'Trials that failed', value: { text: grouped(pooled.failed) } },
      !storage && { label: 'Trials that recovered', value: { text: grouped(counts.recovered) } },
    ].flatMap((tile) => tile || []),
  );
</script>

{#if headline}<p role="note" aria-label="Result">{headline}</p>{/if}
<Tiles {tiles} />

<style>
  p {
    padding-inline: var(--space-1);
    font-size: var(--text-l);
  }
</style>
