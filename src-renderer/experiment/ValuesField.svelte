<!-- @component A list of values in one box, which keeps the text as it was typed. -->
<script lang="ts">
  import type { FieldText } from '../forms/Field.svelte';
  import TextField from '../forms/TextField.svelte';
  import { readValues } from './values.ts';

  interface Props extends FieldText {
    values: unknown[];
    placeholder?: string;
    unit?: string;
    onchange(text: string): void;
  }
  let { values, onchange, ...text }: Props = $props();

  let typed = $state('');
  const shown = $derived(readValues(typed).join() === values.join() ? typed : values.join(', '));
</script>

<TextField {...text} value={shown} onchange={(written) => onchange((typed = written))} />
