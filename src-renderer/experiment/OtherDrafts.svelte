<!-- @component The drafts of other tabs and windows, open or closed. -->
<script lang="ts">
  import { Files } from '@lucide/svelte';
  import Popover from '../components/Popover.svelte';
  import { moment } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { protectionTitle } from '../shell/catalogue.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { type ExperimentDraft, isWork, replaceWork, work, type Work } from './draft.svelte.ts';
  import { baseName } from './file-names.ts';
  import { isSame } from './merge.ts';
  import { tab } from './tab.ts';

  const kept = new Resource(() => lab.listKeptWork());
  const others = $derived(
    (kept.value ?? []).flatMap((one) =>
      one.tab !== tab && isWork(one.work) && !isSame(one.work.draft, work.draft)
        ? { ...one, work: one.work }
        : [],
    ),
  );

  function titleOf({ name, workload, schemes, campaign, sweep }: ExperimentDraft): string {
    const program = workload.name ?? (baseName(workload.elf ?? '') || 'Your own program');
    const protection = schemes.length > 0 ? protectionTitle(schemes.map(({ id }) => id)) : 'unprotected';
    return name || `${program}, ${protection}${sweep ? ', sweep' : campaign ? ', campaign' : ''}`;
  }

  function open(other: Work): void {
    const { draft, ...rest } = structuredClone(other);
    replaceWork(draft, rest, `"${titleOf(draft)}" replaced the draft.`);
  }
</script>

<svelte:window onfocus={() => kept.refresh()} />

{#if others.length > 0}
  <Popover label="Other drafts" icon={Files}>
    {#snippet children(close)}
      <div>
        {#each others as other (other.tab)}
          <button class="button quiet" onclick={() => (close(), open(other.work))}>
            <span class="grow truncate">{titleOf(other.work.draft)}</span>
            <span class="help">{moment(other.savedAt)}</span>
          </button>
        {/each}
      </div>
    {/snippet}
  </Popover>
{/if}

<style>
  div {
    max-height: 60vh;
    overflow: auto;
  }
  button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0;
    width: 100%;
    height: auto;
    padding-block: var(--space-1);
    text-align: left;
  }
</style>
