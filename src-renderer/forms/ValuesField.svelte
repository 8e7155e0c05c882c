<!-- @component A list of values in one box, which keeps the text as it was typed. -->
<script lang="ts">
  import type { FieldText } from './Field.svelte';
  import TextField from './TextField.svelte';
  import { readValues, writeValues } from './values.ts';

  interface Props extends FieldText {
    values: unknown[];
    placeholder?: string;
    unit?: string;
    hasDecimals?: boolean;
    onchange(values: string[]): void;
  }
  let { values, hasDecimals, problem, onchange, ...text }: Props = $props();

  let typed = $state('');
  const written = $derived(writeValues(values));
  const shown = $derived(writeValues(readValues(typed, hasDecimals)) === written ? typed : written);
  const hasComma = $derived(values.some((value) => String(value).includes(',')));
</script>

<TextField
  {...text}
  problem={problem && hasComma ? `${problem}. For several values, put a space after each comma` : problem}
  value={shown}
  onchange={(entered) => onchange(readValues((typed = entered), hasDecimals))}
/>
