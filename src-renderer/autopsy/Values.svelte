<!-- @component A right and a wrong value, with the digits that differ marked. -->
<script lang="ts">
  let { right, wrong }: { right: string; wrong: string } = $props();

  /** Only the hexadecimal digits stand in the same places in both. */
  const digits = $derived(/^0x[\da-f]+/.exec(wrong)?.[0].length ?? 0);
</script>

<dl>
  <dt class="muted">right</dt>
  <dd>{right}</dd>
  <dt class="muted">wrong</dt>
  <dd>
    {#each wrong.slice(0, digits) as digit, index (index)}{#if digit === right[index]}{digit}{:else}<mark>
          {digit}
        </mark>{/if}{/each}{wrong.slice(digits)}
  </dd>
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: 6ch 1fr;
    column-gap: var(--space-2);
  }
  mark {
    background: color-mix(in srgb, var(--outcome-sdc) 35%, transparent);
    color: inherit;
    font-weight: 700;
  }
</style>
