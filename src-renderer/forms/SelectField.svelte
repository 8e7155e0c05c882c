<script lang="ts">
  import type { Option } from '../../src-sim/declarations/parameters.ts';
  import Field, { type FieldText } from './Field.svelte';

  interface Props extends FieldText {
    value: string;
    options: readonly Option[];
    onchange(value: string): void;
  }
  let { value, options, onchange, ...text }: Props = $props();
</script>

<Field {...text}>
  {#snippet children(control)}
    <select {...control} {value} onchange={(event) => onchange(event.currentTarget.value)}>
      {#each options as option (option.value)}<option value={option.value}>{option.label}</option>{/each}
    </select>
  {/snippet}
</Field>
