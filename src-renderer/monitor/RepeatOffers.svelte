<!-- @component Runs the same faults again under another scheme: the first few by a button, and the rest from a list. -->
<script lang="ts">
  import { ShieldCheck } from '@lucide/svelte';
  import type { SavedRun } from '../../src-main/lab/api.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { repeatWith } from './repeat.ts';

  let { run }: { run: SavedRun } = $props();

  const BUTTONS = 2;

  const offers = $derived(catalogue.schemes.filter(({ id }) => !run.schemes.includes(id)));
  const first = $derived(offers.filter((scheme) => catalogue.schemes.indexOf(scheme) < BUTTONS));
  const rest = $derived(offers.slice(first.length));
</script>

<div class="offers" role="group" aria-label="Repeat with protection">
  <p class="help">Repeat with protection, and the same faults</p>
  <div class="row">
    {#each first as scheme (scheme.id)}
      <button
        class="button"
        title={scheme.summary}
        aria-label="Repeat with {scheme.title}"
        onclick={() => attempt(() => repeatWith(run, scheme))}
      >
        <ShieldCheck color="var(--accent)" />{scheme.title}
      </button>
    {/each}
    <button class="button" popovertarget="other-schemes">Other schemes…</button>
  </div>
  <div id="other-schemes" popover="auto">
    {#each rest as scheme (scheme.id)}
      <button onclick={() => attempt(() => repeatWith(run, scheme))}>
        <strong>{scheme.title}</strong><br /><span class="help">{scheme.summary}</span>
      </button>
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
