<!-- @component One declared array: a list of its entries, or the bits of the one that was picked. -->
<script lang="ts">
  import { Crosshair } from '@lucide/svelte';
  import type { Progress, Suggestion } from '../../../src-main/lab/api.ts';
  import type { EntryQuery, EntryView } from '../../../src-sim/experiments/inspector.ts';
  import type { Site } from '../../../src-sim/faults/sites.ts';
  import { sentence } from '../../format.ts';
  import { lab } from '../../lab.svelte.ts';
  import { Resource } from '../../shell/resource.svelte.ts';
  import { toasts } from '../../shell/toasts.svelte.ts';
  import type { Watch } from '../watch.svelte.ts';
  import { isInnermost } from './bits.ts';
  import Entry from './Entry.svelte';
  import EntryList from './EntryList.svelte';

  interface Props {
    watch: Watch;
    progress: Progress;
    site: Site;
    core: number;
    /** The line that was picked for the person, if it is in this array. */
    suggestion?: Suggestion;
    onsuggest(suggestion: Suggestion | undefined): void;
  }
  let { watch, progress, site, core, suggestion, onsuggest }: Props = $props();

  const PAGE = 64;
  const SURVEY = 1024;
  const NAME = /^[a-z_][\w.]*$/i;

  let picked = $derived(suggestion?.index);
  let isLooking = $state(false);
  let address = $state('');
  let isDirtyOnly = $state(false);
  /** Where each page up to this one starts. */
  let starts = $state<number[]>([]);

  const place: EntryQuery = $derived({ site: site.id, core });
  /** A scheme's own cache is told by its lines' having a state. That is remembered, since a filter may match none. */
  let hasStates = $state(false);
  const isCache = $derived(hasStates || /^(l1[id]|l2|llc|victim)\./.test(site.id));
  const page = new Resource(async () => {
    void watch.revision;
    const sought = address.trim();
    const query = { ...place, first: starts.at(-1), states: isDirtyOnly ? 'MO' : undefined };
    if (!isCache || !NAME.test(sought)) {
      return lab.inspectEntries(watch.id, {
        ...query,
        count: PAGE,
        address: starts.length > 0 ? undefined : sought,
      });
    }
    // A name stands for all of a variable's lines, of which the first may well not be cached.
    const survey = await lab.inspectEntries(watch.id, { ...query, count: SURVEY });
    return {
      ...survey,
      entries: survey.entries.filter(({ holds }) => holds?.some(({ name }) => name.startsWith(sought))),
    };
  });
  $effect(() => {
    if (page.value?.entries.some(({ state }) => state !== undefined)) hasStates = true;
  });

  /** The run is paused so that the bits hold still. A line may have moved on since it was listed. */
  function pick({ index, address: listed }: EntryView): Promise<void> {
    return watch.control(async (id) => {
      await lab.pause(id);
      const [now] = (await lab.inspectEntries(id, { ...place, first: index, count: 1 })).entries;
      if (now?.address !== listed)
        toasts.show({ text: 'That line had just left the cache. This is what took its place.' });
      picked = index;
    });
  }

  function suggest(): Promise<void> {
    return watch.control(async (id) => {
      await lab.pause(id);
      isLooking = true;
      const found = await lab.suggestLine(id, site.id, core).finally(() => (isLooking = false));
      if (found) onsuggest(found);
      else
        toasts.show({
          text: 'No line in this cache of any core is about to be read. Step on, and ask again.',
        });
    });
  }
</script>

{#if picked !== undefined}
  <Entry
    {watch}
    {progress}
    {site}
    {core}
    index={picked}
    {suggestion}
    onclose={() => ((picked = undefined), onsuggest(undefined))}
  />
{:else}
  <div class="callout">
    <p class="grow">
      {#if isLooking}Running a copy of the machine ahead, to see which lines are read…
      {:else if isCache}Pick a line to flip a bit in it.
        {#if isInnermost(site)}A modified (M) line is the only up-to-date copy of its data.
        {:else if !site.id.startsWith('l1i.')}A cache nearer a core may hold a newer copy, which hides the
          flip.{/if}
      {:else}{site.help} Pick an entry to flip a bit in it.{/if}
    </p>
    {#if isCache}<button class="button primary" onclick={suggest}>
        <Crosshair />Pick a line for me
      </button>{/if}
  </div>
  {#if site.takesAddress}
    <div class="row">
      <input
        class="grow"
        aria-label="Symbol or address"
        placeholder="Find a symbol, symbol+offset or address"
        spellcheck="false"
        aria-invalid={page.error !== undefined}
        bind:value={address}
        oninput={() => (starts = [])}
      />
      {#if isCache}
        <label class="row">
          <input type="checkbox" bind:checked={isDirtyOnly} onchange={() => (starts = [])} />Dirty only
        </label>
      {/if}
    </div>
  {/if}
  {#if page.value}
    {@const { entries, next } = page.value}
    <EntryList {entries} width={site.width} onpick={pick} />
    {#if starts.length > 0 || next !== undefined}
      <div class="row">
        <span class="help grow">Page {starts.length + 1}</span>
        <button class="button" disabled={starts.length === 0} data-repeatable onclick={() => starts.pop()}>
          Previous
        </button>
        <button
          class="button"
          disabled={next === undefined}
          data-repeatable
          onclick={() => starts.push(next ?? 0)}
        >
          Next
        </button>
      </div>
    {/if}
  {:else if page.error}
    <p class="problem" role="alert">{sentence(page.error)}</p>
  {/if}
{/if}
