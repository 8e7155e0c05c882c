<script lang="ts">
  import { Plus } from '@lucide/svelte';
  import Panel from '../components/Panel.svelte';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import LinesField from '../forms/LinesField.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { catalogue } from '../shell/catalogue.ts';
  import CampaignForm from './CampaignForm.svelte';
  import FaultEditor from './FaultEditor.svelte';
  import { addFirstFault } from './first-fault.svelte.ts';
  import { FIRST_SIZES } from './sizing.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const MODES = [
    {
      id: 'none',
      title: 'None',
      summary: 'A plain run. While it goes, click a bit, link or node to break it.',
    },
    {
      id: 'scripted',
      title: 'Scripted faults',
      summary: 'One run, with faults at places and cycles that you set.',
    },
    {
      id: 'campaign',
      title: 'Campaign',
      summary: 'Many runs with a random fault each, for shares with intervals.',
    },
  ];
  const FIRST_CAMPAIGN = { precision: FIRST_SIZES.precision, sites: ['core.register', 'l1d.data', 'memory'] };

  const { faults, campaign, ignore } = $derived(wizard.draft);
  const mode = $derived(campaign ? 'campaign' : faults.length > 0 ? 'scripted' : 'none');
  const { detector } = catalogue.run;

  function choose(next: string): void {
    if (campaign) wizard.setAside('campaign');
    if (faults.length > 0) wizard.setAside('faults', []);
    if (next === 'campaign') wizard.draft.campaign = wizard.takeBack('campaign', FIRST_CAMPAIGN);
    if (next !== 'scripted') return;
    wizard.draft.faults = wizard.takeBack('faults', []);
    if (wizard.draft.faults.length === 0) addFirstFault();
  }
</script>

<Panel title="Faults"><ChoiceCards label="Faults" choices={MODES} value={mode} onchange={choose} /></Panel>
{#if campaign}<CampaignForm {wizard} {campaign} />{/if}
{#each faults as fault, index (fault)}
  <FaultEditor {wizard} {index} />
{/each}
{#if mode === 'scripted'}
  <div>
    <button class="button" onclick={() => faults.push($state.snapshot(faults[faults.length - 1]))}>
      <Plus />Add a fault
    </button>
  </div>
{/if}
{#if detector?.kind === 'group'}
  <Panel title={detector.label} note={detector.help}>
    <ParameterForm fields={detector.fields} path={['detector']} model={wizard} />
  </Panel>
{/if}
<Panel
  title="Judging"
  note="A faulted run is judged against the fault-free run's output, files and exit code."
>
  <LinesField
    label="Lines to ignore"
    help="For output that varies, such as times. One regular expression on each line, such as ^time:"
    problem={wizard.problemAt(['ignore'])}
    lines={ignore ?? []}
    onchange={(lines) => (wizard.draft.ignore = lines)}
  />
</Panel>
