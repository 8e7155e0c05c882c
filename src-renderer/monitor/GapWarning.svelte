<!-- @component A fault that the machine does not survive, and one button that makes it. -->
<script lang="ts">
  import { ShieldAlert, Wrench } from '@lucide/svelte';
  import type { GapView, Offer } from '../../src-main/lab/api.ts';
  import { sentence } from '../format.ts';
  import { attempt } from '../shell/toasts.svelte.ts';

  interface Props {
    gap: GapView;
    /** What the warning is about, if its place does not say. */
    lead?: string;
    /** The button's text starts with this, such as `Restart with`. */
    verb: string;
    /** Leaves what the remedy changes to the button's tooltip. */
    isCompact?: boolean;
    onremedy(offer: Offer): Promise<unknown>;
  }
  let { gap, lead, verb, isCompact = false, onremedy }: Props = $props();

  const { offer } = $derived(gap);
  const changes = $derived(
    offer?.summary ? `${offer.scheme ? `For ${offer.scheme}, the` : 'The'} fix ${offer.summary}.` : undefined,
  );
</script>

<div class="callout warning" class:isCompact role="note" aria-label="Not survived">
  <ShieldAlert />
  <div class="grow">
    <p>
      {#if lead}<strong>{lead}:</strong> {gap.message}.{:else}{sentence(gap.message)}{/if}
    </p>
    {#if changes && !isCompact}<p class="help">{changes}</p>{/if}
  </div>
  {#if offer}
    <button class="button" title={changes} onclick={() => attempt(() => onremedy(offer))}>
      <Wrench />{verb}
      {offer.scheme ?? 'the fix'}
    </button>
  {/if}
</div>

<style>
  .isCompact {
    --control: 24px;
    padding: 2px var(--space-2);
    font-size: var(--text-s);
  }
</style>
