<!-- @component Suggests a relative precision to a sweep that compares schemes at an absolute one. -->
<script lang="ts">
  import { attempt } from '../shell/toasts.svelte.ts';
  import type { ExperimentDraft } from './draft.svelte.ts';
  import { FIRST_SIZES, resizing, sizingOf, sweptSizingOf } from './sizing.ts';
  import { applyRemedy } from './undo.svelte.ts';

  let { draft }: { draft: ExperimentDraft } = $props();

  const label = `Use a relative precision of ${FIRST_SIZES.relativePrecision}`;
  const accept = (): Promise<void> =>
    applyRemedy({ label, changes: resizing(draft, 'relativePrecision', FIRST_SIZES.relativePrecision) });
</script>

{#if draft.sweep?.schemes && sizingOf(draft.campaign) === 'precision' && !sweptSizingOf(draft)}
  <p class="callout">
    <span class="grow">
      Where few faults fail, a fixed precision may be too coarse to tell schemes apart.
    </span>
    <button class="button" onclick={() => attempt(accept)}>{label}</button>
  </p>
{/if}
