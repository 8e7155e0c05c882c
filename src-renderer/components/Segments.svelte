<!-- @component A few exclusive choices side by side. They are radio buttons, so the arrow keys work. -->
<script lang="ts" generics="T extends string">
  import type { Option } from '../../src-sim/declarations/parameters.ts';

  interface Props {
    label: string;
    options: readonly Option<T>[];
    value: T;
    onchange(value: T): void;
  }
  let { label, options, value, onchange }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each options as option (option.value)}
    <label>
      <input type="radio" {name} checked={option.value === value} onchange={() => onchange(option.value)} />
      {option.label}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    width: fit-content;
    padding: 2px;
    border-radius: var(--radius);
    background: var(--canvas);
  }
  label {
    position: relative;
    padding: var(--space-1) 10px;
    border-radius: var(--radius);
    color: var(--muted);
    font-size: var(--text-s);
    font-weight: 500;
    white-space: nowrap;
  }
  label:has(:checked) {
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--line-strong);
    color: var(--ink);
  }
  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }
  label input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    opacity: 0;
    cursor: pointer;
  }
</style>
