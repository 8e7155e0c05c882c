<!-- @component The worked examples, the glossary and the keys. -->
<script lang="ts">
  import Notice from '../components/Notice.svelte';
  import Panel from '../components/Panel.svelte';
  import { lab } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { route } from '../shell/router.svelte.ts';
  import ExampleCards from './ExampleCards.svelte';
  import { GLOSSARY, type Term } from './glossary.ts';
  import Shortcuts from './Shortcuts.svelte';

  let { search }: { search: string } = $props();

  const SCHEMES = catalogue.schemes.map(({ id, title, summary }): Term => ({
    id: `scheme-${id}`,
    title,
    full: id,
    text: summary,
    words: [],
  }));

  const about = new Resource(() => lab.about());
  const sought = $derived(search.toLowerCase().split(/\s+/).filter(Boolean));
  const isFound = ({ title, full, text }: Term): boolean =>
    sought.every((word) => `${title} ${full ?? ''} ${text}`.toLowerCase().includes(word));
  const topics = $derived(
    [...GLOSSARY, { topic: 'Schemes', terms: SCHEMES }]
      .map(({ topic, terms }) => ({ topic, terms: terms.filter(isFound) }))
      .filter(({ terms }) => terms.length > 0),
  );
</script>

{#if sought.length === 0}
  <Panel title="Worked examples" note="Click one to run it. Each takes seconds, and teaches one thing.">
    <ExampleCards />
  </Panel>
{/if}
<div class="columns">
  <div class="stack">
    {#each topics as { topic, terms } (topic)}
      <Panel title={topic} isFlush>
        <dl>
          {#each terms as { id, title, full, text } (id)}
            {@const isAsked = id === route.parts[0]}
            <div class:isAsked {@attach isAsked && ((entry) => entry.scrollIntoView({ block: 'center' }))}>
              <dt>
                <strong>{title}</strong>{#if full}<span class="help">{full}</span>{/if}
              </dt>
              <dd>{text}</dd>
            </div>
          {/each}
        </dl>
      </Panel>
    {:else}
      <Notice title="No term has those words" text="Try fewer words, or an abbreviation such as AVF." />
    {/each}
  </div>
  <div class="stack">
    <Shortcuts />
    <Panel title="About">
      <p>Faultline {catalogue.version}. It works without a network, and sends nothing anywhere.</p>
      <p class="help path">Runs are kept in <span class="mono">{about.value?.library}</span></p>
    </Panel>
  </div>
</div>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 380px;
    align-items: start;
    gap: var(--space-3);
  }
  dl > div {
    display: grid;
    grid-template-columns: 210px minmax(0, 100ch);
    gap: var(--space-3);
    padding: var(--space-2) var(--space-3);
    border-top: var(--rule);
  }
  dt span {
    display: block;
  }
  .isAsked {
    background: var(--accent-soft);
  }
  .path {
    overflow-wrap: anywhere;
  }
</style>
