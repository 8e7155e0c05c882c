<!-- @component The block diagram, and below it one fault with one set of operands. -->
<script lang="ts">
  import { FileCode } from '@lucide/svelte';
  import type { DraftOptions } from '../../src-main/lab/api.ts';
  import type { BenchOutline } from '../../src-main/lab/bench-api.ts';
  import type { Operands } from '../../src-sim/experiments/bench/subject.ts';
  import type { BenchSummary } from '../../src-sim/experiments/bench/summary.ts';
  import { plural } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { lab } from '../lab.svelte.ts';
  import { save } from '../library/exports.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import BlockDiagram from './BlockDiagram.svelte';
  import FaultList from './FaultList.svelte';
  import ProbeView from './ProbeView.svelte';
  import { escapesMeaning } from './verdicts.ts';

  interface Props {
    outline: BenchOutline;
    summary: BenchSummary;
    options: DraftOptions;
    /** The saved run that the summary is of, once it is complete. */
    run?: string;
  }
  let { outline, summary, options, run }: Props = $props();
  const draft = $derived({ ...outline.experiment });

  let block = $state('');
  let request = $state({ fault: '', operands: {} as Operands, vector: 0 });
  const answer = new Resource(() => lab.probe(draft, request, options));

  const { gates, transistors, faults } = $derived(summary.overall);
  const size = $derived(
    [outline.hasGates && plural(gates, 'gate'), plural(transistors, 'transistor')].filter(Boolean).join(', '),
  );
  const isFaulty = $derived(request.fault.trim() !== '' && answer.value?.probe !== undefined);

  async function exportVerilog(): Promise<void> {
    const fault = isFaulty ? request.fault : '';
    await save(`${outline.experiment.name} ${fault}`, 'v', await lab.verilog(draft, fault, options));
  }
</script>

<Panel
  title="Blocks"
  note="{size}. {faults > 0
    ? `Coloured by ${escapesMeaning(summary)}.`
    : 'Run the bench to colour them by their escapes.'}"
>
  {#snippet actions()}
    {#if outline.hasGates}
      <button class="button" onclick={() => attempt(exportVerilog)}>
        <FileCode />Verilog{isFaulty ? ' with the fault' : ''}
      </button>
    {/if}
  {/snippet}
  <BlockDiagram {summary} bind:chosen={block} disturbed={answer.value?.probe?.disturbed ?? []} />
</Panel>
<div class="sides">
  <FaultList
    {draft}
    {options}
    {run}
    block={summary.blocks.find(({ id }) => id === block)}
    chosen={request.fault}
    onchoose={(fault, vector) =>
      (request = vector === undefined ? { ...request, fault } : { fault, vector, operands: {} })}
  />
  <ProbeView fields={outline.operands} bind:request answer={answer.value} error={answer.error} />
</div>

<style>
  .sides {
    display: grid;
    grid-template-columns: 330px minmax(0, 1fr);
    align-items: start;
    gap: var(--space-3);
  }
</style>
