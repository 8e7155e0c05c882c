<!-- @component One setting of the draft's campaign. -->
<script lang="ts">
  import { shareAsText } from '../../src-sim/experiments/campaign/labels.ts';
  import SelectField from '../forms/SelectField.svelte';
  import TextField from '../forms/TextField.svelte';
  import { CAMPAIGN_FIELDS, type CampaignKey } from './campaign.ts';
  import type { Wizard } from './wizard.svelte.ts';

  interface Props {
    wizard: Wizard;
    key: CampaignKey;
    /** Left empty, it stays in the draft for the lab to ask for, and does not go back to a default. */
    isRequired?: boolean;
  }
  let { wizard, key, isRequired = false }: Props = $props();

  const { label, help, unit, placeholder, options, isShare } = $derived(CAMPAIGN_FIELDS[key]);
  const path = $derived(['campaign', ...key.split('.')]);
  const held = $derived(wizard.get(path) ?? '');
  const value = $derived(isShare && typeof held === 'number' ? shareAsText(held) : String(held));
  const onchange = (text: string): void => wizard.set(path, text || (isRequired ? '' : undefined));
</script>

{#if options}
  <SelectField {label} {help} problem={wizard.problemAt(path)} {options} {value} {onchange} />
{:else}
  <TextField {label} {help} problem={wizard.problemAt(path)} {unit} {placeholder} {value} {onchange} />
{/if}
