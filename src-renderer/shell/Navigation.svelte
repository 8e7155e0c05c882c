<script lang="ts">
  import { MessageSquareText, Moon, Sun } from '@lucide/svelte';
  import { plural } from '../../src-sim/text.ts';
  import logo from './logo.svg';
  import MessageLog from './MessageLog.svelte';
  import { linkTo, route } from './router.svelte.ts';
  import { type Screen, SCREENS } from './screens.ts';
  import { theme } from './theme.svelte.ts';
  import { toasts } from './toasts.svelte.ts';

  let { current }: { current: Screen } = $props();

  const logId = $props.id();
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
  <button
    class="messages"
    aria-label="Messages"
    title={toasts.unread.length > 0 ? plural(toasts.unread.length, 'unread error') : undefined}
    popovertarget={logId}
  >
    <MessageSquareText />Messages
    {#if toasts.unread.length > 0}<span class="count">{toasts.unread.length}</span>{/if}
  </button>
  <MessageLog id={logId} />
  <button onclick={() => theme.toggle()}>
    {#if theme.isDark}<Sun />Light theme{:else}<Moon />Dark theme{/if}
  </button>
</nav>

<style>
  nav {
    display: flex;
    grid-row: span 2;
    flex-direction: column;
    gap: 2px;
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
    padding: 7px 0;
    border-radius: var(--radius);
    color: var(--muted);
    font-size: var(--text-xs);
    font-weight: 500;
    line-height: 1.2;
    text-align: center;
    text-decoration: none;
  }
  :is(a, button) :global(.lucide) {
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
  .messages {
    position: relative;
    margin-top: auto;
  }
  .count {
    position: absolute;
    top: 1px;
    left: 56%;
    padding: 1px 5px;
    border-radius: 99px;
    background: var(--danger);
    color: var(--on-accent);
  }
</style>
