<!-- @component Why some settings do not go together, and one button that makes the changes that the lab offers. -->
<script lang="ts">
  import { CircleAlert, Wrench } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Problem } from '../../src-sim/declarations/parameters.ts';
  import { sentence } from '../format.ts';
  import Glossed from '../help/Glossed.svelte';
  import { lab } from '../lab.svelte.ts';
  import { catalogue, protectionTitle } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { type ExperimentDraft, submitted, work } from './draft.svelte.ts';
  import { describeFix, fixOf, makeFit } from './fixes.ts';
  import { isSame } from './merge.ts';
  import Remedies from './Remedies.svelte';
  import { changeDraft } from './undo.svelte.ts';

  interface Props {
    problems: Problem[];
    /** The combination of a sweep that is to be made to fit, if the others can run. */
    combination?: Record<string, string>;
    /** Stands in for the button where there is no fix. */
    children?: Snippet;
  }
  let { problems, combination, children }: Props = $props();

  const offer = $derived(describeFix(fixOf(problems, work.draft)));

  /** A message is written for the command line: it opens with a scheme's id, and ends with the paths of its fix. */
  function reasonOf({ message, path, fix }: Problem): string {
    const reason = fix ? message.replace(/; set [^;]*$/, '') : message;
    const [id] = reason.split(' ');
    return path.includes('schemes') && catalogue.schemes.some((scheme) => scheme.id === id)
      ? `${protectionTitle([id])}${reason.slice(id.length)}.`
      : sentence(reason);
  }

  async function remaining(draft: ExperimentDraft, settings: Props['combination']): Promise<Problem[]> {
    const { problems, size } = await lab.check(...submitted(draft));
    const left = size?.invalid.find((point) => isSame(point.settings, settings));
    return left ? [{ path: [], message: left.reason, fix: left.fix }] : problems;
  }

  function fix(): Promise<void> {
    const settings = combination;
    return changeDraft('The machine was changed to fit.', (draft) =>
      makeFit(draft, submitted()[1], () => remaining(draft, settings)),
    );
  }
</script>

<div class="callout warning" role="alert">
  <CircleAlert />
  <div class="grow">
    {#each problems as problem (problem)}<p><Glossed text={reasonOf(problem)} /></p>
      <Remedies remedies={problem.remedies} />{/each}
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
