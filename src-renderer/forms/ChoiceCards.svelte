<!-- @component Exclusive choices that each need a sentence. -->
<script lang="ts" generics="Id extends string">
  interface Props {
    label: string;
    choices: readonly { id: Id; title: string; summary: string }[];
    value: Id | undefined;
    onchange(id: Id): void;
  }
  let { label, choices, value, onchange }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label} style:--columns={[2, 4].includes(choices.length) ? 2 : 3}>
  {#each choices as { id, title, summary } (id)}
    <label>
      <input type="radio" {name} checked={id === value} onchange={() => onchange(id)} />
      <strong>{title}</strong>
      <span class="help">{summary}</span>
    </label>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(var(--columns), 1fr);
    gap: var(--space-2);
  }
  label {
    display: grid;
    grid-template: auto 1fr / auto 1fr;
    align-items: start;
    gap: 2px var(--space-2);
    padding: var(--space-2) 10px;
    border: var(--rule);
    border-radius: var(--radius);
    cursor: pointer;
  }
  label:hover {
    border-color: var(--line-strong);
  }
  label:has(:checked) {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  input {
    align-self: center;
  }
  span {
    grid-column: 1 / -1;
  }
</style>
