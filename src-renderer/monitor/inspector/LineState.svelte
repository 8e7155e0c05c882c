<script lang="ts">
  interface Props {
    state: string;
    isSpelt?: boolean;
    /** No cache nearer the core can hold a newer copy. */
    isInnermost?: boolean;
  }
  let { state, isSpelt = false, isInnermost = false }: Props = $props();

  const MEANINGS: Record<string, string | undefined> = $derived({
    M: `Modified: ${isInnermost ? 'the only up-to-date copy' : 'newer than memory'}`,
    O: 'Owned: shared, and newer than memory',
    E: 'Exclusive: clean, so dropped on eviction',
    S: 'Shared: clean, so dropped on eviction',
    V: 'Valid',
    I: 'Invalid: nothing reads these bits',
  });
</script>

<abbr class="mono" class:isDirty={'MO'.includes(state)} title={MEANINGS[state]}>{state}</abbr>
{#if isSpelt}<span class="help">{MEANINGS[state]}</span>{/if}

<style>
  abbr {
    padding: 0 5px;
    border-radius: var(--space-1);
    background: var(--canvas);
    text-decoration: none;
  }
  .isDirty {
    background: color-mix(in srgb, var(--accent) 24%, var(--surface));
    font-weight: 600;
  }
</style>
