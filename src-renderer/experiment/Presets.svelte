<script lang="ts">
  import type { Preset } from '../../src-sim/experiments/presets.ts';
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import { departures } from '../forms/settings.ts';
  import { lab } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { type ExperimentDraft, setByHand, work } from './draft.svelte.ts';
  import { carryOver, isSame } from './merge.ts';
  import { offerUndo } from './undo.svelte.ts';

  const KINDS = [
    { value: 'plain', label: 'Machines' },
    { value: 'papers', label: "Papers' protected machines" },
  ];

  const kindOf = ({ schemes }: Preset): string => (schemes.length > 0 ? 'papers' : 'plain');
  const fingerprint = (machine: unknown): string => JSON.stringify(departures(catalogue.machine, machine));
  const isInUse = (scheme: Preset['schemes'][number]): boolean =>
    work.draft.schemes.some(({ id }) => id === (typeof scheme === 'string' ? scheme : scheme.id));

  const current = $derived(
    catalogue.presets.findLast(
      ({ machine, schemes }) =>
        fingerprint(machine) === fingerprint(work.draft.machine) && schemes.every(isInUse),
    ),
  );
  let shown = $state<string>();
  const kind = $derived(shown ?? (current ? kindOf(current) : 'plain'));

  /** Protection that a person chose stays on a plain machine. What came with another preset goes with it. */
  async function choose(id: string): Promise<void> {
    const isLeavingPaper = current && kindOf(current) === 'papers';
    const { machine = {}, schemes, detector } = await lab.tidyDraft({ preset: id, workload: 'fft' });
    const given = { machine, ...((schemes || isLeavingPaper) && { schemes: schemes ?? [], detector }) };
    const { draft, card } = work;
    const before = $state.snapshot(draft) as ExperimentDraft;
    const own = setByHand(draft);
    const isLosing = Object.entries(given).some(
      ([key, value]) => !isSame(own[key], undefined) && !isSame(before[key], value),
    );
    Object.assign(draft, structuredClone(given));
    work.card = given;
    const title = catalogue.presets.find((preset) => preset.id === id)?.title;
    if (isLosing)
      offerUndo(`"${title}" replaced the settings that you had made.`, () => {
        carryOver(draft, { ...before, ...given }, before);
        work.card = card;
      });
  }
</script>

<Panel title="Presets" note="Start from one, and change anything below.">
  {#snippet actions()}
    <Segments label="Kind of preset" options={KINDS} value={kind} onchange={(chosen) => (shown = chosen)} />
  {/snippet}
  <ChoiceCards
    label="Preset"
    choices={catalogue.presets.filter((preset) => kindOf(preset) === kind)}
    value={current?.id}
    onchange={(id) => attempt(() => choose(id))}
  />
</Panel>
