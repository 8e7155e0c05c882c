<script lang="ts">
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import { shown, shownHours, shownShare } from '../charts/estimates.ts';
  import Tiles from '../charts/Tiles.svelte';
  import { duration } from './progress.ts';
  import { isJudged } from './scopes.ts';

  let { run, summary }: { run: SavedRun; summary: CampaignSummary } = $props();

  const { storage, sites, counts } = $derived(summary);
  const tiles = $derived([
    {
      label: 'Trials',
      value: {
        text: grouped(run.finished),
        range: `at ${plural(sites.length, 'site')}, in ${duration(run.hostSeconds ?? 0)}`,
      },
    },
    ...(storage && sites.some((site) => site.kind === 'storage' && isJudged(site))
      ? [
          {
            label: 'Storage faults that fail',
            value: shownShare(storage.shares.failure),
            help: 'Due, sdc, crash and hang together, each site weighted by its size.',
          },
          {
            label: 'Silent corruption',
            value: shownShare(storage.shares.sdc),
            help: 'The share of storage faults that end in a wrong result.',
          },
          {
            label: 'Expected failures, bit-cycles',
            value: shown(storage.expectedFailures),
            help: 'The fault space times the share that fails. Rank schemes by this.',
          },
        ]
      : [
          {
            label: 'Trials that failed',
            value: { text: grouped(counts.due + counts.sdc + counts.crash + counts.hang) },
          },
          { label: 'Trials that recovered', value: { text: grouped(counts.recovered) } },
        ]),
    ...(storage?.mttf
      ? [{ label: 'MTTF, at the assumed rate', value: shownHours(storage.mttf.failure) }]
      : []),
  ]);
</script>

<Tiles {tiles} />
