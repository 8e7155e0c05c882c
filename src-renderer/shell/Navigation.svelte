<script lang="ts">
  import { Moon, Sun } from '@lucide/svelte';
  import logo from './logo.svg';
  import { linkTo, route } from './router.svelte.ts';
  import { type Screen, SCREENS } from './screens.ts';
  import { theme } from './theme.svelte.ts';

  let { current }: { current: Screen } = $props();

  const visited = $state<Record<string, string[]>>({});
  $effect(() => {
    if (current.keepsPlace) visited[current.id] = route.parts;
  });
</script>

<nav aria-label="Screens">
  <img src={logo} alt="Faultline" width="30" height="30" />
  {#each SCREENS.filter(({ partOf }) => !partOf) as { id, title, icon: Icon } (id)}
    <a
      href={linkTo(id, ...(visited[id] ?? []))}
      aria-current={id === (current.partOf ?? current.id) ? 'page' : undefined}
    >
      <Icon />{title}
    </a>
  {/each}
  <button onclick={() => theme.toggle()}>
    {#if theme.isDark}<Sun />Light theme{:else}<Moon />Dark theme{/if}
  </button>
</nav>

<style>
  nav {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    padding: var(--space-3) var(--space-1);
    border-right: var(--rule);
    background: var(--surface);
    overflow: hidden auto;
  }
  img {
    margin: 0 auto var(--space-3);
  }
  a,
  button {
    display: grid;
    justify-items: center;
    gap: var(--space-1);
    padding: var(--space-2) 0;
    border-radius: var(--radius);
    color: var(--muted);
    font-size: var(--text-xs);
    font-weight: 500;
    line-height: 1.2;
    text-align: center;
    text-decoration: none;
  }
  nav :global(.lucide) {
    width: 19px;
    height: 19px;
  }
  a:hover,
  button:hover {
    color: var(--ink);
  }
  a[aria-current] {
    background: var(--accent-soft);
    color: var(--accent);
  }
  button {
    margin-top: auto;
  }
</style>
