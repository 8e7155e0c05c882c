<!-- @component Shows a resource's value, or that it is on its way, or why it failed. -->
<script lang="ts" generics="T">
  import type { Snippet } from 'svelte';
  import { sentence } from '../format.ts';
  import Notice from './Notice.svelte';

  interface Props {
    resource: { value: T | undefined; error: string | undefined };
    /** The heading over an error. */
    failure: string;
    children: Snippet<[T]>;
    remedy?: Snippet;
  }
  let { resource, failure, children, remedy }: Props = $props();
</script>

{#if resource.error !== undefined}
  <Notice isError title={failure} text={sentence(resource.error)} children={remedy} />
{:else if resource.value === undefined}
  <p class="muted" role="status">Loading…</p>
{:else}
  {@render children(resource.value)}
{/if}

<style>
  /* A quick answer should not be preceded by a flash. */
  p {
    margin: auto;
    padding: var(--space-5);
    animation: appear 0.2s 0.3s backwards;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
</style>
