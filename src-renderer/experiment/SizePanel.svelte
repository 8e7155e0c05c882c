<!-- @component How large the draft's campaign is: by a precision, or by a number of trials or a margin. -->
<script lang="ts">
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import type { Settings } from '../forms/settings.ts';
  import Glossed from '../help/Glossed.svelte';
  import CampaignField from './CampaignField.svelte';
  import PrecisionLevels from './PrecisionLevels.svelte';
  import { FIRST_SIZES, resizing, type Sizing, sizingOf, SIZINGS, takesBudget } from './sizing.ts';
  import { makeChanges } from './undo.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard, campaign }: { wizard: Wizard; campaign: Settings } = $props();

  const EQUAL = 'Every site gets the same number of trials, whatever its size.';
  const WAYS: Record<Sizing, { label: string; help: string }> = {
    precision: {
      label: 'A precision',
      help: 'Trials go to the sites where they tell most, until the share of faults that fail is known this closely. For single flips, a census first rules out those that are never read.',
    },
    relativePrecision: {
      label: 'A relative precision',
      help: "Trials go on until the interval is narrow beside the estimate itself, or in a sweep beside the baseline's if that is larger. Choose this to tell schemes apart.",
    },
    trials: { label: 'A number of trials', help: EQUAL },
    margin: { label: 'A margin of error', help: EQUAL },
  };
  const OPTIONS = SIZINGS.map((value) => ({ value, label: WAYS[value].label }));

  const sizing = $derived(sizingOf(campaign));
  /** A file may have brought several, which the lab refuses until all but one are cleared. */
  const sizes = $derived(SIZINGS.filter((key) => key === sizing || campaign[key] !== undefined));
  const { size } = $derived(wizard);
  /** The most that each campaign takes under its margin. */
  const marginTrials = $derived(
    sizing === 'margin' && size?.campaigns && !size.isByPrecision
      ? Math.round(size.trials / size.campaigns)
      : undefined,
  );

  function resize(next: Sizing): void {
    const value = (next === 'trials' && marginTrials) || FIRST_SIZES[next];
    makeChanges(wizard.draft, resizing(wizard.draft, next, value));
  }
</script>

<Panel title="Size">
  {#snippet actions()}<Segments
      label="Sized by"
      options={OPTIONS}
      value={sizing}
      onchange={resize}
    />{/snippet}
  <p class="help">
    <Glossed text={WAYS[sizing].help} />
    {#if marginTrials}That takes at most {grouped(marginTrials)} trials.{/if}
  </p>
  {#if sizing === 'precision'}<PrecisionLevels {wizard} />{/if}
  <div class="fields">
    {#each sizes as key (key)}
      <CampaignField {wizard} {key} isRequired={key !== 'trials' && sizes.length === 1} />
    {/each}
    {#if takesBudget(sizing) || campaign.budget !== undefined}<CampaignField {wizard} key="budget" />{/if}
    <CampaignField {wizard} key="confidence" />
    <CampaignField {wizard} key="rawFit" />
  </div>
</Panel>
