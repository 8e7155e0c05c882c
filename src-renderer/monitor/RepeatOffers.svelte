<!-- @component Runs the same faults again under another scheme: the most promising by a button, and the rest from a list. -->
<script lang="ts">
  import { Shield, ShieldCheck } from '@lucide/svelte';
  import type { RepeatView, SavedRun } from '../../src-main/lab/api.ts';
  import { sentence } from '../format.ts';
  import { catalogue, protectionTitle } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { repeatWith } from './repeat.ts';

  let { run, repeats }: { run: SavedRun; repeats: RepeatView[] } = $props();

  const BUTTONS = 2;
  const HEADINGS: Record<RepeatView['prospect'], string> = {
    survives: 'Designed to survive it',
    detects: 'Detects it, and halts',
    uncovered: 'Does not cover it',
    unfit: 'Does not fit this machine',
  };

  const first = $derived(
    repeats.filter(({ prospect }) => prospect === 'survives' || prospect === 'detects').slice(0, BUTTONS),
  );
  const rest = $derived(Map.groupBy(repeats.slice(first.length), ({ prospect }) => prospect));

  const changesOf = ({ offer }: RepeatView): string => (offer?.summary ? sentence(offer.summary) : '');
  /** The reason, where it says more than the heading; otherwise what the scheme is. */
  function aboutOf({ scheme, prospect, message }: RepeatView): string {
    const { title, summary } = catalogue.schemes.filter(({ id }) => id === scheme)[0];
    return prospect === 'survives' ||
      ['does not cover', 'detects'].some((verb) => message.startsWith(`${title} ${verb}`))
      ? summary
      : sentence(message);
  }
  const repeat = ({ offer }: RepeatView): unknown => offer && attempt(() => repeatWith(run, offer));
</script>

<div class="offers" role="group" aria-label="Repeat with protection">
  <p class="help">Repeat with protection, and the same faults</p>
  <div class="row">
    {#each first as choice (choice.scheme)}
      {@const title = protectionTitle([choice.scheme])}
      <button
        class="button"
        title="{sentence(choice.message)} {changesOf(choice)}"
        aria-label="Repeat with {title}{choice.prospect === 'survives' ? '' : ', detects only'}"
        onclick={() => repeat(choice)}
      >
        {#if choice.prospect === 'survives'}<ShieldCheck color="var(--accent)" />{title}
        {:else}<Shield color="var(--muted)" />{title} <span class="muted">detects only</span>{/if}
      </button>
    {/each}
    <button class="button" popovertarget="other-schemes">Other schemes…</button>
  </div>
  <div id="other-schemes" popover="auto">
    {#each rest as [prospect, offers] (prospect)}
      <div role="group" aria-label={HEADINGS[prospect]}>
        <h3>{HEADINGS[prospect]}</h3>
        {#each offers as choice (choice.scheme)}
          <button disabled={prospect === 'unfit'} onclick={() => repeat(choice)}>
            <strong>{protectionTitle([choice.scheme])}</strong><br />
            <span class="help">{aboutOf(choice)} {changesOf(choice)}</span>
          </button>
        {/each}
      </div>
    {/each}
  </div>
</div>

<style>
  .offers {
    display: grid;
    gap: var(--space-1);
  }
  [popover] {
    inset: 150px var(--space-5) auto auto;
    width: 440px;
    max-height: calc(100vh - 170px);
    padding: var(--space-1);
    border: 1px solid var(--line-strong);
    border-radius: var(--radius-l);
    background: var(--surface);
    box-shadow: var(--shadow);
    color: inherit;
  }
  h3 {
    padding: var(--space-2);
    border-bottom: var(--rule);
    color: var(--muted);
  }
  [popover] button {
    width: 100%;
    padding: var(--space-2);
    border-radius: var(--radius);
    text-align: left;
  }
  [popover] button:hover {
    background: var(--accent-soft);
  }
</style>
