<!-- @component Strikes the next message, result or other occurrence in a run that is going. -->
<script lang="ts">
  import { Zap } from '@lucide/svelte';
  import type { Progress } from '../../../src-main/lab/api.ts';
  import type { Site } from '../../../src-sim/faults/sites.ts';
  import type { MachineConfig } from '../../../src-sim/machine/parameters.ts';
  import { grouped } from '../../../src-sim/text.ts';
  import FaultForm from '../../faults/FaultForm.svelte';
  import { lab } from '../../lab.svelte.ts';
  import type { Watch } from '../watch.svelte.ts';

  interface Props {
    watch: Watch;
    progress: Progress;
    machine: MachineConfig;
    sites: Site[];
  }
  let { watch, progress, machine, sites }: Props = $props();

  let fault = $state({ site: 'message.drop' });
  /** The place of the last one made here among the run's faults. */
  let place = $state<number>();
  const record = $derived(place === undefined ? undefined : progress.faults.at(place));

  function strike(): Promise<void> {
    return watch.control(async (id) => {
      const count = progress.faults.length;
      await lab.inject(id, fault);
      place = count;
    });
  }
</script>

<FaultForm bind:fault {sites} {machine} without={['cycle', 'from']} />
<div><button class="button primary" onclick={strike}><Zap />Strike the next one</button></div>
{#if record}
  <p class="callout warning" role="status">
    {#if record.struck === null}
      Set for {record.fault.site}. It strikes at the next chance{progress.isPaused
        ? ', once you resume'
        : ''}.
    {:else}
      Struck at cycle {grouped(record.struck)}: {record.note}.
    {/if}
  </p>
{/if}
