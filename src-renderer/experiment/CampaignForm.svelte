<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import type { Settings } from '../forms/settings.ts';
  import ValuesField from '../forms/ValuesField.svelte';
  import { isNamedBy } from './campaign.ts';
  import CampaignField from './CampaignField.svelte';
  import SitePicker from './SitePicker.svelte';
  import SizePanel from './SizePanel.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, campaign }: { wizard: Wizard; campaign: Settings } = $props();

  const patterns = $derived([campaign.sites ?? []].flat().map(String));
  const chosen = $derived(wizard.sites.filter((site) => patterns.some((name) => isNamedBy(name, site))));
  /** The settings that some chosen site takes, and any that hold a value all the same. */
  const modelKeys = $derived(
    (['model', 'width', 'duration', 'period', 'leg', 'delay'] as const).filter((key) => {
      const isBrief = (campaign.model ?? 'flip') === 'flip' && chosen.every(({ kind }) => kind === 'storage');
      const isIdle = isBrief && (key === 'duration' || key === 'period');
      return (
        campaign[key] !== undefined || (!isIdle && chosen.some(({ settings }) => settings.includes(key)))
      );
    }),
  );
</script>

<SizePanel {wizard} {campaign} />
<SitePicker
  sites={wizard.sites}
  {patterns}
  problem={wizard.problemAt(['campaign', 'sites'])}
  onchange={(sites) => (campaign.sites = sites)}
/>
<Panel title="Fault model">
  <div class="fields">
    {#each modelKeys as key (key)}<CampaignField {wizard} {key} />{/each}
    <CampaignField {wizard} key="meanInterval" />
  </div>
</Panel>
<Panel title="Where and when">
  <div class="fields">
    <ValuesField
      label="Cores"
      help="Such as 0, 2 or 0..3."
      placeholder="all"
      problem={wizard.problemAt(['campaign', 'cores'])}
      values={[campaign.cores ?? []].flat()}
      onchange={(cores) => (campaign.cores = cores)}
    />
    <CampaignField {wizard} key="window.from" />
    <CampaignField {wizard} key="window.to" />
  </div>
</Panel>
