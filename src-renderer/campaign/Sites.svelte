<script lang="ts">
  import { shareText } from '../../src-sim/experiments/campaign/labels.ts';
  import type { CampaignSummary, SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Amount from '../charts/Amount.svelte';
  import { short, shown, shownShare } from '../charts/estimates.ts';
  import Panel from '../components/Panel.svelte';
  import OutcomeBar from './OutcomeBar.svelte';
  import OutcomeKey from './OutcomeKey.svelte';
  import { isJudged } from './scopes.ts';

  let { summary }: { summary: CampaignSummary } = $props();

  const stored = $derived(summary.sites.filter(({ kind }) => kind === 'storage'));
  const others = $derived(summary.sites.filter(({ kind }) => kind !== 'storage'));
  const isAtRate = $derived('not-injected' in summary.pooled.shares);
  const OF_RUNS = 'Faults arrive at a rate, so shares are of runs, including those in which none arrived.';

  function remarkOn({ counts, liveShare }: SiteSummary): string {
    const missed = counts['not-injected'];
    if (liveShare === 0) return 'none needed';
    if (missed === 0) return '';
    return `${grouped(missed)} ${isAtRate || liveShare ? 'with no fault' : 'more struck nothing'}`;
  }
</script>

{#snippet table(title: string, note: string, sites: SiteSummary[])}
  {#if sites.length > 0}
    {@const measure = sites[0].avf ? 'AVF' : 'share'}
    {@const isStorage = sites[0].kind === 'storage'}
    {@const hasCensus = sites.some(({ liveShare }) => liveShare !== undefined)}
    <Panel {title} {note} isFlush>
      {#snippet actions()}<OutcomeKey of={sites.map(({ shares }) => shares)} />{/snippet}
      <table>
        <thead>
          <tr>
            <th>Site</th><th class="outcomes">Outcomes</th>
            {#each ['Trials', isStorage ? 'Bits' : 'Possible faults', ...(hasCensus ? ['Live share'] : []), `SDC ${measure}`, `DUE ${measure}`, 'Any failure', 'Expected failures'] as heading (heading)}
              <th class="number">{heading}</th>
            {/each}
          </tr>
        </thead>
        <tbody>
          {#each sites as site (site.id)}
            {@const { shares, expectedFailures, liveShare } = site}
            <tr>
              <th scope="row" class="mono">{site.id}</th>
              <td>
                {#if isJudged(site) || !summary.precision}<OutcomeBar {shares} />{/if}
              </td>
              <td class="number"><Amount of={{ text: grouped(site.judged), range: remarkOn(site) }} /></td>
              <td class="number">
                <Amount of={{ text: isStorage ? grouped(site.bits) : short(site.size) }} />
              </td>
              {#if hasCensus}
                <td class="number">
                  <Amount
                    of={liveShare === undefined
                      ? { text: '100%', range: 'assumed' }
                      : { text: shareText(liveShare) }}
                  />
                </td>
              {/if}
              {#each [...[shares.sdc, shares.due, shares.failure].map(shownShare), expectedFailures && shown(expectedFailures)] as value, index (index)}
                <td class="number"><Amount of={isJudged(site) ? value : undefined} /></td>
              {/each}
            </tr>
          {/each}
        </tbody>
      </table>
    </Panel>
  {/if}
{/snippet}

{@render table(
  'Storage',
  isAtRate
    ? OF_RUNS
    : `${stored[0]?.avf ? 'AVF is the share of flips, over all bits and cycles, that end so. ' : ''}Expected failures are in bit-cycles.`,
  stored,
)}
{@render table(
  'Events and components',
  isAtRate
    ? OF_RUNS
    : 'Each is sampled over its own occurrences, so they are no part of the totals of storage.',
  others,
)}

<style>
  .outcomes {
    width: 24%;
  }
  td {
    height: 44px;
    padding-block: 0;
    line-height: 1.25;
  }
</style>
