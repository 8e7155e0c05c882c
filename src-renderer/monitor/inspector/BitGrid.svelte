<!-- @component Bits as buttons, a word to a row. It is one stop for the Tab key, and the arrow keys move within it. -->
<script lang="ts">
  import { hex } from '../../../src-sim/text.ts';
  import { bitAt, bytesOf, WORD_BITS } from './bits.ts';

  interface Props {
    /** In hexadecimal, in memory order. */
    bytes: string;
    width: number;
    flipped: number[];
    /** The bit that is worth flipping. */
    marked?: number;
    /** The bit under the pointer or the focus. */
    pointed: number | undefined;
    onflip(bit: number): void;
  }
  let { bytes, width, flipped, marked, pointed = $bindable(), onflip }: Props = $props();

  const MOVES: Record<string, number | undefined> = {
    ArrowLeft: 1,
    ArrowRight: -1,
    ArrowDown: WORD_BITS,
    ArrowUp: -WORD_BITS,
  };

  const view = $derived(bytesOf(bytes));
  const words = $derived(
    Array.from({ length: Math.ceil(width / WORD_BITS) }, (_, word) =>
      Array.from(
        { length: Math.min(WORD_BITS, width - word * WORD_BITS) },
        (_, bit) => word * WORD_BITS + bit,
      ).reverse(),
    ),
  );
  let grid: HTMLElement;
  let focused = $state(0);

  function onkeydown(event: KeyboardEvent): void {
    const move = MOVES[event.key];
    if (move === undefined) return;
    event.preventDefault();
    grid.querySelector<HTMLElement>(`[data-bit="${focused + move}"]`)?.focus();
  }
</script>

<div
  class="grid mono"
  role="group"
  aria-label="Bits"
  bind:this={grid}
  onpointerleave={() => (pointed = undefined)}
>
  {#each words as bits, word (word)}
    <span class="muted">+{4 * word}</span>
    <div class="word">
      {#each bits as bit (bit)}
        <button
          class:isSet={bitAt(view, bit) === 1}
          class:isFlipped={flipped.filter((other) => other === bit).length % 2 === 1}
          class:isMarked={bit === marked}
          class:endsByte={bit % 8 === 0}
          aria-label="Bit {bit}"
          aria-current={bit === marked || undefined}
          aria-pressed={bitAt(view, bit) === 1}
          data-bit={bit}
          tabindex={bit === focused ? 0 : -1}
          {onkeydown}
          onfocus={() => (pointed = focused = bit)}
          onpointerenter={() => (pointed = bit)}
          data-repeatable
          onclick={() => onflip(bit)}
        ></button>
      {/each}
    </div>
    <span class="muted">{hex(view.getUint32(4 * word, true)).slice(2)}</span>
  {/each}
</div>

<style>
  .grid {
    display: grid;
    grid-template-columns: auto 1fr auto;
    gap: 1px var(--space-1);
    padding-block: 2px;
    font-size: var(--text-xs);
    line-height: 19px;
    overflow: hidden auto;
  }
  .word {
    display: flex;
    justify-content: end;
  }
  button {
    flex: 0 1 calc(100% / 32);
    background: var(--sunken);
    color: var(--muted);
    outline-offset: -1px;
  }
  button::before {
    content: '0';
  }
  .isSet::before {
    content: '1';
  }
  .endsByte {
    margin-right: 3px;
  }
  .isSet {
    background: color-mix(in srgb, var(--accent) 22%, var(--surface));
    color: var(--ink);
  }
  .isMarked {
    box-shadow: inset 0 0 0 2px var(--danger);
  }
  button:hover {
    background: var(--accent);
    color: var(--on-accent);
  }
  button.isFlipped {
    background: var(--danger);
    color: var(--on-accent);
  }
</style>
