<!-- @component How a campaign's faults were drawn: what a paper's method section has to say. -->
<script lang="ts">
  import type { CampaignView } from '../../src-main/lab/api.ts';
  import type { CampaignSettings } from '../../src-sim/experiments/campaign/settings.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { moment } from '../format.ts';
  import { protectionTitle } from '../shell/catalogue.ts';

  let { view, settings }: { view: CampaignView; settings: CampaignSettings } = $props();
  const { run, window, summary } = $derived(view);

  const model = $derived.by(() => {
    const { model, width = 1, duration, period, meanInterval, leg, delay } = settings;
    return [
      `${model} of ${width > 1 ? `${width} adjacent bits` : 'one bit'}`,
      duration && `lasting ${plural(duration, 'cycle')}`,
      period && `returning every ${plural(period, 'cycle')}`,
      meanInterval ? `arriving every ${plural(meanInterval, 'cycle')} on average` : 'one fault a trial',
      leg && `in ${leg} messages`,
      delay && `with a delay of ${plural(delay, 'cycle')}`,
    ]
      .filter(Boolean)
      .join(', ');
  });
  const rows = $derived(
    Object.entries({
      Program: `${run.workload} on ${plural(run.cores, 'core')}${run.cycles === null ? '' : `, ${plural(run.cycles, 'cycle')} without faults`}`,
      Protection: protectionTitle(run.schemes),
      Detector:
        run.assumedLatency !== null && `assumed, with a latency of ${plural(run.assumedLatency, 'cycle')}`,
      Sites: `${settings.sites.join(', ')}, on ${settings.cores.length > 0 ? `cores ${settings.cores.join(', ')}` : 'all cores'}`,
      'Fault model': model,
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
  <table>
    <tbody>
      {#each rows as [name, text] (name)}<tr>
          <th scope="row" class="muted">{name}</th><td>{text}</td>
        </tr>{/each}
    </tbody>
  </table>
</Panel>

<style>
  th {
    width: 140px;
  }
  td {
    overflow-wrap: anywhere;
    white-space: pre-line;
  }
</style>
