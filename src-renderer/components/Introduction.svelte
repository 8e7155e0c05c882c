<script lang="ts">
  import type { Snippet } from 'svelte';

  let {
    about,
    children,
  }: { about: { title: string; summary: string; citation: string }; children: Snippet } = $props();
</script>

<section class="stack" aria-label={about.title}>
  <div>
    <h2>{about.title}</h2>
    <p>{about.summary}</p>
    <p class="help">{about.citation}</p>
  </div>
  {@render children()}
</section>

<style>
  section {
    padding: var(--space-3);
    border: var(--rule);
    border-radius: var(--radius-l);
    background: var(--surface);
  }
</style>
