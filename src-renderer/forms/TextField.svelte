<script lang="ts">
  import type { Snippet } from 'svelte';
  import Field, { type FieldText } from './Field.svelte';

  interface Props extends FieldText {
    value: string | number | undefined;
    unit?: string;
    placeholder?: string;
    onchange(text: string): void;
    /** Stands after the box. */
    children?: Snippet;
  }
  let { value, unit, placeholder, onchange, children: after, ...text }: Props = $props();
</script>

<Field {...text}>
  {#snippet children(control)}
    <div class="row">
      <input
        {...control}
        class="grow"
        autocomplete="off"
        spellcheck="false"
        {placeholder}
        value={value ?? ''}
        oninput={(event) => onchange(event.currentTarget.value)}
      />
      {#if unit}<span class="help">{unit}</span>{/if}
      {@render after?.()}
    </div>
  {/snippet}
</Field>
