<!-- @component `#/help/manual/PAGE/ANCHOR`: the manual's contents beside a page, or beside what a search found. -->
<script lang="ts">
  import Notice from '../components/Notice.svelte';
  import { route } from '../shell/router.svelte.ts';
  import { addressOf, CHAPTERS, idOf, PAGES, search } from './pages.ts';
  import './prose.css';

  let { query = $bindable() }: { query: string } = $props();

  const id = $derived(route.parts[1] ?? 'tutorial');
  const page = $derived(PAGES.find(({ path }) => idOf(path) === id));
  const words = $derived(query.toLowerCase().split(/\s+/).filter(Boolean));

  /** An image that loads later would push the heading out of sight. */
  function goToAnchor(article: HTMLElement): void {
    const heading = document.getElementById(`manual-${decodeURIComponent(route.parts[2] ?? '')}`);
    const scroll = (): void => (heading ? heading.scrollIntoView() : article.parentElement?.scrollTo(0, 0));
    scroll();
    if (heading) for (const image of article.querySelectorAll('img')) image.onload = scroll;
  }
</script>

<div class="manual">
  <nav aria-label="Manual">
    {#each CHAPTERS as [folder, pages] (folder)}
      {#if folder}<h2 class="help">{folder}</h2>{/if}
      {#each pages as { path, title } (path)}
        <a
          href={addressOf(path)}
          aria-current={path === page?.path ? 'page' : undefined}
          onclick={() => (query = '')}
        >
          {title}
        </a>
      {/each}
    {/each}
  </nav>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <section aria-label="Page" tabindex="0">
    {#if words.length > 0}
      {#each search(words) as { page: { path, title }, section, excerpt } (path + section.anchor)}
        <div class="found">
          <a href={addressOf(path, section.anchor)} onclick={() => (query = '')}>
            {section.title === title ? title : `${title} › ${section.title}`}
          </a>
          <p class="muted">{excerpt}</p>
        </div>
      {:else}
        <Notice title="No section has those words" text="Try fewer words, or the glossary." />
      {/each}
    {:else if page}
      {#key page}
        <!-- eslint-disable-next-line svelte/no-at-html-tags -- our own pages, with any HTML in them escaped -->
        <article class="prose" {@attach goToAnchor}>{@html page.html}</article>
      {/key}
    {:else}
      <Notice title="The manual has no such page" text="Choose one from the list." />
    {/if}
  </section>
</div>

<style>
  .manual {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 230px minmax(0, 1fr);
    gap: var(--space-3);
    min-height: 0;
  }
  nav,
  section {
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
    overflow: auto;
  }
  nav {
    padding: var(--space-2);
  }
  nav > * {
    display: block;
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
  }
  nav h2 {
    margin-top: var(--space-3);
    text-transform: capitalize;
  }
  nav a {
    color: var(--ink);
  }
  nav a[aria-current] {
    background: var(--accent-soft);
    color: var(--accent);
    font-weight: 500;
  }
  section {
    padding: var(--space-4) var(--space-5);
  }
  .found {
    max-width: 100ch;
    padding-block: var(--space-2);
  }
  .found a {
    font-weight: 500;
  }
</style>
