<!-- @component Which of the offered kills a live run would not survive. Each remedy starts the run again, up to this cycle. -->
<script lang="ts">
  import type { GapView, Progress, SavedRun } from '../../src-main/lab/api.ts';
  import { listed } from '../../src-sim/text.ts';
  import type { Kill } from '../diagram/parts.ts';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import GapWarning from './GapWarning.svelte';
  import { restartWith } from './repeat.ts';

  let { run, progress, kills }: { run: SavedRun; progress: Progress; kills: Kill[] } = $props();

  /** As text, so that a new picture of the same machine asks nothing. */
  const question = $derived(JSON.stringify([progress.faults.length, kills.filter(({ isDone }) => !isDone)]));
  const answer = new Resource(async () => {
    const [, open] = JSON.parse(question) as [number, Kill[]];
    return {
      open,
      gaps: await lab.gapsIfKilled(
        run.id,
        open.map(({ faults }) => faults),
      ),
    };
  });

  /** A message names the parts of a node. The kills of a link or a switch are told apart by their buttons. */
  function leadOf({ faults: places }: GapView, open: Kill[]): string | undefined {
    const isOfNode = open[places[0]].faults[0].core !== undefined;
    return isOfNode || places.length === open.length
      ? undefined
      : listed(places.map((place) => open[place].label));
  }
</script>

{#if answer.value}
  {@const { open, gaps } = answer.value}
  {#each gaps as gap (gap.message)}
    <GapWarning
      {gap}
      lead={leadOf(gap, open)}
      verb="Restart with"
      isCompact
      onremedy={(offer) => restartWith(run, progress, offer)}
    />
  {/each}
{/if}
