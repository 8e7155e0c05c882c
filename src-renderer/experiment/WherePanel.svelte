<!-- @component Whether a campaign or sweep runs here or on a cluster. -->
<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import FolderField from '../forms/FolderField.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { where } from './where.svelte.ts';

  const PLACES = [
    { id: 'here', title: 'This computer', summary: 'In the queue, on all of its cores.' },
    { id: 'slurm', title: 'Slurm', summary: 'As a job array, submitted from here.' },
    { id: 'folder', title: 'Job folder', summary: 'To carry to a cluster, and bring back.' },
  ] as const;

  const cluster = new Resource(async () => {
    const found = await lab.cluster();
    where.folder ||= found.folder;
    return found;
  });
  const choices = $derived(PLACES.filter(({ id }) => id !== 'slurm' || cluster.value?.hasSlurm));
</script>

<Panel title="Where" note="It never changes a result.">
  <ChoiceCards label="Where" {choices} value={where.place} onchange={(id) => (where.place = id)} />
  {#if where.place !== 'here'}
    <div class="fields">
      <FolderField
        label={where.place === 'slurm' ? 'Shared folder' : 'Folder'}
        help={where.place === 'slurm'
          ? "The job's own folder is made in it. The cluster's nodes must see it, and have Node 20.19 or later."
          : "The job's own folder is made in it. The cluster needs only Node 20.19 or later."}
        isWide
        bind:value={where.folder}
      />
      <TextField
        label="Options for sbatch"
        help="As on its command line. Each shard needs one core."
        placeholder="--partition=short --time=2:00:00 --mem=4G"
        isWide
        value={where.sbatch}
        onchange={(text) => (where.sbatch = text)}
      />
      <TextField
        label="Shards"
        help="Tasks of the job array, up to 1,000."
        placeholder="By the size of the work"
        value={where.shards}
        onchange={(text) => (where.shards = text)}
      />
      <TextField
        label="At once"
        help="The most shards that run at one time."
        placeholder="As many as Slurm allows"
        value={where.atOnce}
        onchange={(text) => (where.atOnce = text)}
      />
    </div>
  {/if}
</Panel>

<style>
  .fields {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-3);
  }
</style>
