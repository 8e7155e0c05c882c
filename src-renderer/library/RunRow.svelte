<!-- @component The cells of one run. -->
<script lang="ts">
  import { StickyNote } from '@lucide/svelte';
  import type { RunSummary } from '../../src-main/lab/api.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import { isForecast } from '../campaign/progress.ts';
  import Assumed from '../components/Assumed.svelte';
  import RunBadge from '../components/RunBadge.svelte';
  import { compact, moment } from '../format.ts';
  import { linkTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { clone, repeat } from './actions.ts';
  import Rename from './Rename.svelte';
  import { routeOf } from './routes.ts';
  import VersionMark from './VersionMark.svelte';

  let { run, onannotate, ondelete }: { run: RunSummary; onannotate(): void; ondelete(): Promise<void> } =
    $props();

  const MOST_TAGS = 2;

  let isRenaming = $state(false);

  const ACTIONS = [
    { label: 'Rename', icon: 'rename', act: async () => (isRenaming = true) },
    { label: 'Tags and note', icon: 'annotate', act: async () => onannotate() },
    { label: 'Run again', icon: 'repeat', act: () => repeat(run) },
    { label: 'Clone', icon: 'clone', act: () => clone(run) },
    { label: 'Delete', icon: 'delete', act: () => ondelete() },
  ];

  const size = $derived.by(() => {
    const { kind, faults, finished, planned } = run;
    if (kind === 'run') return faults > 0 ? plural(faults, 'fault') : '';
    if (planned && finished < planned) {
      const done = `${Math.floor((100 * finished) / planned)}%`;
      return isForecast(run) ? `about ${done}` : `${done} run`;
    }
    if (kind === 'bench') return `${compact(finished)} faults`;
    return kind === 'campaign' ? `${compact(finished)} trials` : `sweep of ${compact(finished)}`;
  });
  /** A sweep has many of each, and a bench run none. */
  const ofOne = (text: string): string => (run.kind === 'sweep' || run.kind === 'bench' ? '–' : text);
</script>

<td>
  {#if isRenaming}
    <Rename {run} onclose={() => (isRenaming = false)} />
  {:else}
    <div class="row name">
      <a class="truncate" href={linkTo(...routeOf(run))} title={run.name}>{run.name}</a>
      <Assumed latency={run.assumedLatency} />
      <VersionMark {run} />
      {#each run.tags.slice(0, MOST_TAGS) as tag (tag)}<span class="tag truncate" title={tag}>
          {tag}
        </span>{/each}
      {#if run.tags.length > MOST_TAGS}<span class="help" title={run.tags.join(', ')}>
          +{run.tags.length - MOST_TAGS}
        </span>{/if}
      {#if run.note}<span
          class="note muted"
          role="img"
          aria-label="Has a note"
          title={run.note.slice(0, 400)}
        >
          <StickyNote />
        </span>{/if}
    </div>
  {/if}
</td>
<td class="truncate" title={size}><RunBadge {run} isBare /> <span class="help">{size}</span></td>
<td class="truncate" title={run.workload}>{run.workload}</td>
<td class="number">{ofOne(String(run.cores))}</td>
<td class="truncate" title={run.schemes.join(' + ')}>{ofOne(run.schemes.join(' + ') || 'none')}</td>
<td class="number">{run.cycles === null ? '–' : grouped(run.cycles)}</td>
<td class="help truncate">{moment(run.createdAt)}</td>
<td class="actions">
  {#each ACTIONS as { label, icon, act } (label)}
    <button class="button quiet" title={label} aria-label={label} onclick={() => attempt(act)}>
      <svg class="lucide" aria-hidden="true"><use href="#row-{icon}" width="100%" height="100%" /></svg>
    </button>
  {/each}
</td>

<style>
  td {
    padding: 0 var(--space-2);
    white-space: nowrap;
  }
  .name {
    gap: 6px;
  }
  a {
    font-weight: 500;
  }
  .tag {
    flex: none;
    max-width: 20%;
    padding: 0 6px;
    border: var(--rule);
    border-radius: var(--radius);
    color: var(--muted);
    font-size: var(--text-xs);
  }
  .note {
    display: flex;
  }
  .actions {
    padding: 0;
  }
  .actions .button {
    padding: 0 5px;
    vertical-align: middle;
  }
</style>
