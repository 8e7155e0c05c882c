<!-- @component A campaign's or sweep's job on a cluster. While it is shown, it collects what finishes. -->
<script lang="ts">
  import { CloudDownload, RotateCw, X } from '@lucide/svelte';
  import { untrack } from 'svelte';
  import type { JobView } from '../../src-main/lab/cluster-api.ts';
  import { messageOf } from '../../src-sim/errors.ts';
  import { plural } from '../../src-sim/text.ts';
  import AskFor from '../components/AskFor.svelte';
  import Panel from '../components/Panel.svelte';
  import Warnings from '../components/Warnings.svelte';
  import FolderField from '../forms/FolderField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';

  let { id, lastFolder }: { id: string; lastFolder: string } = $props();

  /** Each look asks Slurm's controller, which the whole cluster shares. */
  const POLL_MS = 30_000;

  let folder = $state(untrack(() => lastFolder));
  let job = $state.raw<JobView>();
  let problem = $state<string>();
  let isBusy = $state(false);
  const idle = $derived(job ? job.failed.length + job.unheard : 0);

  async function collect(from?: string): Promise<void> {
    isBusy = true;
    try {
      [job, problem] = [await lab.collect(id, from), undefined];
    } catch (error) {
      problem = messageOf(error);
    }
    isBusy = false;
  }

  $effect(() => {
    void untrack(collect);
    const timer = setInterval(() => job?.active && !isBusy && collect(), POLL_MS);
    return () => clearInterval(timer);
  });

  function standingOf({ shards, collected, active, failed, unheard }: JobView): string {
    const others = Object.entries({
      'waiting or running': active,
      failed: failed.length,
      'not heard from': unheard,
    })
      .filter(([, count]) => count > 0)
      .map(([state, count]) => `, ${count} ${state}`);
    return `${collected} of ${plural(shards, 'shard')} collected${others.join('')}.`;
  }
</script>

<Panel title="On a cluster" note={job ? standingOf(job) : ''}>
  {#snippet actions()}
    {#if job?.active}
      <button class="button" onclick={() => attempt(async () => void (job = await lab.withdraw(id)))}>
        <X />Cancel on Slurm
      </button>
    {/if}
    {#if job?.canSubmit}
      <AskFor
        action={job.failed.length > 0 ? 'Resubmit' : 'Submit'}
        icon={RotateCw}
        label="More options for sbatch"
        help="Such as a longer --time. They are added to the earlier ones."
        suggestion=""
        confirm="Submit {plural(idle, 'shard')}"
        onanswer={async (options) => (job = await lab.resubmit(id, options))}
      />
    {/if}
    <button class="button primary" disabled={isBusy} onclick={() => collect(folder)}>
      <CloudDownload />Collect
    </button>
  {/snippet}
  <FolderField
    label="Job folder"
    help="If it has come back to another place, say where."
    {problem}
    bind:value={folder}
  />
  {#if job?.command && !job.canSubmit}
    <p>
      Copy the folder to the cluster and run <code>{job.command}</code> in it, unless that is still going. Copy
      it back at any time, and collect what has finished.
    </p>
  {/if}
  {#if job}
    <Warnings
      warnings={[...job.warnings, ...job.failed.map(({ shard, reason }) => `shard ${shard}: ${reason}`)]}
    />
  {/if}
</Panel>

<style>
  code {
    overflow-wrap: anywhere;
    user-select: all;
  }
</style>
