<!-- @component A list of texts, one on each line, so that none needs quoting. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Field, { type FieldText } from './Field.svelte';

  interface Props extends FieldText {
    lines: string[];
    onchange(lines: string[]): void;
    children?: Snippet;
  }
  let { lines, onchange, children: after, ...text }: Props = $props();

  const linesOf = (written: string): string[] => written.split('\n').filter((line) => line !== '');

  /** Kept so that a line just begun does not vanish. */
  let typed = $state('');
  const shown = $derived(linesOf(typed).join('\n') === lines.join('\n') ? typed : lines.join('\n'));
</script>

<Field {...text}>
  {#snippet children(control)}
    <div class="row">
      <textarea
        {...control}
        class="mono grow"
        rows="2"
        spellcheck="false"
        value={shown}
        oninput={(event) => onchange(linesOf((typed = event.currentTarget.value)))}></textarea>
      {@render after?.()}
    </div>
  {/snippet}
</Field>
