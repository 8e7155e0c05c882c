<script lang="ts">
  let { state, isSpelt = false }: { state: string; isSpelt?: boolean } = $props();

  const MEANINGS: Record<string, string | undefined> = {
    M: 'Modified: the only up-to-date copy',
    O: 'Owned: shared, and newer than memory',
    E: 'Exclusive: clean, so dropped on eviction',
    S: 'Shared: clean, so dropped on eviction',
    V: 'Valid',
    I: 'Invalid: nothing reads these bits',
  };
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
