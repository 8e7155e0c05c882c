<!-- @component Faults to pick from. Those of a saved run come worst first, each with the operands that show that. -->
<script lang="ts">
  import type { Draft, DraftOptions } from '../../src-main/lab/api.ts';
  import type { FaultResult } from '../../src-sim/experiments/bench/summary.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Panel from '../components/Panel.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { VERDICTS } from './verdicts.ts';

  interface Props {
    draft: Draft;
    options: DraftOptions;
    run: string | undefined;
    block: { id: string; title: string } | undefined;
    chosen: string;
    onchoose(fault: string, vector?: number): void;
  }
  let { draft, options, run, block, chosen, onchoose }: Props = $props();

  const MOST = 200;

  let search = $state('');
  const found = new Resource<(Partial<FaultResult> & Pick<FaultResult, 'fault'>)[]>(async () => {
    const query = { block: block?.id, search, limit: MOST };
    return run
      ? lab.benchFaults(run, query)
      : (await lab.listFaults(draft, query, options)).map((fault) => ({ fault }));
  });
  const faults = $derived(found.value ?? []);

  function labelOf({ fault, worst, counts }: (typeof faults)[number]): string {
    if (!worst || !counts) return fault.name;
    return `${fault.name} · ${VERDICTS[worst].label.toLowerCase()}${worst === 'masked' ? '' : ` ${grouped(counts[worst])}`}`;
  }
</script>

<Panel title="Faults" note={block ? `In ${block.title}` : 'Click a block to see its own'}>
  <input type="search" aria-label="Search faults" placeholder="Search by name" bind:value={search} />
  <select
    size="10"
    aria-label="Faults to try"
    value={chosen}
    onchange={({ currentTarget: { value, selectedIndex } }) => onchoose(value, faults[selectedIndex].vector)}
  >
    {#each faults as one (one.fault.name)}<option value={one.fault.name} title={labelOf(one)}>
        {labelOf(one)}
      </option>{/each}
  </select>
  <p class="help" role="status">
    {#if found.error}{found.error}
    {:else if faults.length === MOST}The {run ? 'worst' : 'first'} {MOST}; search for others.
    {:else if found.value && faults.length === 0}No fault matches.
    {:else if run}The worst first.{/if}
  </p>
</Panel>

<style>
  select {
    padding: var(--space-1);
    font-size: var(--text-s);
  }
  option {
    padding: 2px var(--space-1);
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
