<!-- @component What a campaign's census found: each storage site's live share, and the live bits over time. -->
<script lang="ts">
  import type { Census } from '../../src-sim/experiments/campaign/census/census.ts';
  import { shareText } from '../../src-sim/experiments/campaign/labels.ts';
  import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import type { Survey } from '../../src-sim/experiments/campaign/survey.ts';
  import { fewListed, plural } from '../../src-sim/text.ts';
  import type { Figure } from '../charts/figure.ts';
  import FigurePanel from '../charts/FigurePanel.svelte';
  import { labelledLines } from '../charts/plots.ts';
  import Panel from '../components/Panel.svelte';
  import { floorOf, type LiveLine, liveLinesOf, withRestSummed } from './census.ts';

  let { census, window, summary }: { census: Census; window: Survey['window']; summary: CampaignSummary } =
    $props();

  const MOST_LINES = 8;

  const stored = $derived(summary.sites.filter(({ kind }) => kind === 'storage'));
  const followed = $derived(
    stored
      .flatMap(({ id, liveShare }) => (liveShare === undefined ? [] : { id, liveShare }))
      .sort((a, b) => b.liveShare - a.liveShare),
  );
  const unseen = $derived(stored.filter(({ liveShare }) => liveShare === undefined).map(({ id }) => id));

  const lines = $derived(liveLinesOf(census, window));
  const viewOf = (label: string, some: LiveLine[]): Figure['views'][number] => ({
    label,
    make: () =>
      labelledLines(
        { label: 'time, cycles', min: window.from, max: window.to },
        some.length > 1 ? { label: 'live bits', isLog: true, min: floorOf(some) } : { label: 'live bits' },
        some,
      ),
  });
  const figure = $derived({
    title: 'Live bits over time',
    note: `Each point is a mean over ${plural(census.period, 'cycle')} of the fault-free run. On the logarithmic axis, a line breaks off where no bit is live.`,
    height: 250,
    views: [
      ...(lines.length > 1 ? [viewOf('All sites', withRestSummed(lines, MOST_LINES))] : []),
      ...lines.map((line) => viewOf(line.label, [line])),
    ],
  });
</script>

<Panel
  title="Census"
  note="A site's live share is the share of its flips that are read before they are overwritten. No other flip can fail, so it is an upper bound on the site's AVF."
>
  <ul>
    {#each followed as { id, liveShare } (id)}
      <li>
        <span class="mono">{id}</span>
        <span class="track"><span style:width="{100 * liveShare}%"></span></span>
        <span class="number">{shareText(liveShare)}</span>
      </li>
    {/each}
  </ul>
  {#if unseen.length > 0}
    <p class="help">
      Every flip counts as live in {fewListed(unseen, 'site')}, whose uses the census cannot see.
    </p>
  {/if}
</Panel>
{#if lines.length > 0}<FigurePanel {figure} />{/if}

<style>
  ul {
    columns: 300px;
    column-gap: calc(2 * var(--space-4));
    column-rule: var(--rule);
    padding: 0;
    list-style: none;
  }
  li {
    display: grid;
    grid-template-columns: minmax(0, 5fr) minmax(0, 3fr) 76px;
    align-items: center;
    gap: var(--space-2);
    min-height: 24px;
    break-inside: avoid;
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
  }
  .track {
    display: flex;
    height: 10px;
    border-radius: 3px;
    background: var(--canvas);
    overflow: hidden;
  }
  .track span {
    background: var(--accent);
  }
</style>
