<script lang="ts">
  import { shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import SelectField from '../forms/SelectField.svelte';
  import type { Settings } from '../forms/settings.ts';
  import TextField from '../forms/TextField.svelte';
  import ValuesField from '../forms/ValuesField.svelte';
  import { CAMPAIGN_FIELDS, type CampaignKey, isNamedBy } from './campaign.ts';
  import SitePicker from './SitePicker.svelte';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, campaign }: { wizard: Wizard; campaign: Settings } = $props();

  const SIZINGS = [
    { value: 'trials', label: 'A number of trials' },
    { value: 'margin', label: 'A margin of error' },
  ];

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
  const sizing = $derived(campaign.margin === undefined ? 'trials' : 'margin');
  const { size } = $derived(wizard);

  function resize(next: string): void {
    const trials = size?.campaigns ? Math.round(size.trials / size.campaigns) : 1000;
    Object.assign(campaign, {
      trials: undefined,
      margin: undefined,
      [next]: next === 'margin' ? '1%' : trials,
    });
  }
</script>

{#snippet control(key: CampaignKey)}
  {@const { label, help, unit, placeholder, options, isShare } = CAMPAIGN_FIELDS[key]}
  {@const path = ['campaign', ...key.split('.')]}
  {@const held = wizard.get(path) ?? ''}
  {@const value = isShare && typeof held === 'number' ? shareAsText(held) : String(held)}
  {@const onchange = (text: string): void => wizard.set(path, text || (key === 'margin' ? '' : undefined))}
  {#if options}
    <SelectField {label} {help} problem={wizard.problemAt(path)} {options} {value} {onchange} />
  {:else}
    <TextField {label} {help} problem={wizard.problemAt(path)} {unit} {placeholder} {value} {onchange} />
  {/if}
{/snippet}

<Panel
  title="Size"
  note={sizing === 'margin' && size?.campaigns
    ? `That takes at most ${grouped(size.trials / size.campaigns)} trials.`
    : ''}
>
  {#snippet actions()}<Segments
      label="Sized by"
      options={SIZINGS}
      value={sizing}
      onchange={resize}
    />{/snippet}
  <div class="fields">
    {@render control(sizing)}
    {@render control('confidence')}
    {@render control('rawFit')}
  </div>
</Panel>
<SitePicker
  sites={wizard.sites}
  {patterns}
  problem={wizard.problemAt(['campaign', 'sites'])}
  onchange={(sites) => (campaign.sites = sites)}
/>
<Panel title="Fault model">
  <div class="fields">
    {#each modelKeys as key (key)}{@render control(key)}{/each}
    {@render control('meanInterval')}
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
    {@render control('window.from')}
    {@render control('window.to')}
  </div>
</Panel>
