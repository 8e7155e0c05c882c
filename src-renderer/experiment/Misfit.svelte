<!-- @component Why some settings do not go together, and one button that makes the changes that the lab offers. -->
<script lang="ts">
  import { CircleAlert, Wrench } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Problem } from '../../src-sim/declarations/parameters.ts';
  import { sentence } from '../format.ts';
  import Glossed from '../help/Glossed.svelte';
  import { protectionTitle } from '../shell/catalogue.ts';
  import { attempt, toasts } from '../shell/toasts.svelte.ts';
  import { submitted, work } from './draft.svelte.ts';
  import { describeFix, fixOf, makeFit } from './fixes.ts';

  /** `children` stands in for the button where there is no fix. */
  let { problems, children }: { problems: Problem[]; children?: Snippet } = $props();

  const offer = $derived(describeFix(fixOf(problems, work.draft)));

  /** A message is written for the command line: it opens with a scheme's id, and ends with the paths of its fix. */
  function reasonOf({ message, path, fix }: Problem): string {
    const reason = fix ? message.replace(/; set [^;]*$/, '') : message;
    const id = path[0] === 'schemes' ? work.draft.schemes[Number(path[1])]?.id : undefined;
    return id && reason.startsWith(`${id} `)
      ? `${protectionTitle([id])}${reason.slice(id.length)}.`
      : sentence(reason);
  }

  async function fix(): Promise<void> {
    const before = $state.snapshot(work.draft) as typeof work.draft;
    const made = await makeFit(work.draft, submitted()[1]);
    const run = async (): Promise<unknown> => (work.draft = before);
    if (Object.keys(made).length > 0)
      toasts.show({ text: 'The machine was changed to fit.', screen: 'new', action: { label: 'Undo', run } });
  }
</script>

<div class="callout warning" role="alert">
  <CircleAlert />
  <div class="grow">
    {#each problems as problem (problem)}<p><Glossed text={reasonOf(problem)} /></p>{/each}
    {#if offer}<p class="help">The fix sets {offer}.</p>{/if}
  </div>
  {#if offer}
    <button class="button primary" onclick={() => attempt(fix)}><Wrench />Fix it</button>
  {:else}{@render children?.()}{/if}
</div>

<style>
  p + p {
    margin-top: var(--space-1);
  }
</style>
