<!-- @component How a campaign's faults were drawn: what a paper's method section has to say. -->
<script lang="ts">
  import { Copy } from '@lucide/svelte';
  import type { CampaignView } from '../../src-main/lab/api.ts';
  import type { CampaignSettings } from '../../src-sim/experiments/campaign/settings.ts';
  import { fewListed, grouped, plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { moment } from '../format.ts';
  import { protectionTitle } from '../shell/catalogue.ts';
  import { copyText } from '../shell/clipboard.ts';
  import { attempt } from '../shell/toasts.svelte.ts';

  let { view, settings }: { view: CampaignView; settings: CampaignSettings } = $props();
  const { run, window, summary, faultModels, method } = $derived(view);

  const models = $derived(
    faultModels
      .map(({ sites, text }) => (faultModels.length > 1 ? `${fewListed(sites, 'site')}: ${text}` : text))
      .join('\n'),
  );
  const rows = $derived(
    Object.entries({
      Program: `${run.workload} on ${plural(run.cores, 'core')}${run.cycles === null ? '' : `, ${plural(run.cycles, 'cycle')} without faults`}`,
      Protection: protectionTitle(run.schemes),
      Detector:
        run.assumedLatency !== null && `assumed, with a latency of ${plural(run.assumedLatency, 'cycle')}`,
      Sites: `${settings.sites.join(', ')}, on ${settings.cores.length > 0 ? `cores ${settings.cores.join(', ')}` : 'all cores'}`,
      'Fault model': models,
      Arrivals: settings.meanInterval
        ? `at one site a trial, every ${plural(settings.meanInterval, 'cycle')} on average; shares are of all runs, with or without a fault`
        : 'one fault a trial',
      Window: window && `cycles ${grouped(window.from)} to ${grouped(window.to)}`,
      'Lines ignored': run.experiment.ignore.join('  '),
      'Trials settled':
        summary &&
        `${grouped(summary.settled.simulated)} simulated to the end, ${grouped(summary.settled.converged)} until they matched the fault-free run, ${grouped(summary.settled.pruned)} never read`,
      Made: `${moment(run.createdAt)}, by Faultline ${run.simulatorVersion} with seed ${run.experiment.seed}, as ${run.id}`,
      Note: run.note,
    }).filter(([, text]) => text),
  );
</script>

<Panel title="Method" isFlush>
  {#snippet actions()}
    {#if method}
      <button
        class="button"
        aria-label="Copy the method"
        onclick={() => attempt(() => copyText(method, 'method'))}
      >
        <Copy />Copy
      </button>
    {/if}
  {/snippet}
  {#if method}<p>{method}</p>{/if}
  <table>
    <tbody>
      {#each rows as [name, text] (name)}<tr>
          <th scope="row" class="muted">{name}</th><td>{text}</td>
        </tr>{/each}
    </tbody>
  </table>
</Panel>

<style>
  p {
    max-width: 120ch;
    padding: 0 var(--space-3) var(--space-3);
    overflow-wrap: anywhere;
  }
  th {
    width: 140px;
  }
  td {
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
</style>
