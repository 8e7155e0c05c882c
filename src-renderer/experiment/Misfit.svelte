<!-- @component Why some settings do not go together, and one button that makes the changes that the lab offers. -->
<script lang="ts">
  import { CircleAlert, Wrench } from '@lucide/svelte';
  import type { Snippet } from 'svelte';
  import type { Problem } from '../../src-sim/declarations/parameters.ts';
  import { listed } from '../../src-sim/text.ts';
  import { sentence } from '../format.ts';
  import { declarationsAlong, describeValue, labelAlong } from '../forms/settings.ts';
  import { experimentFields } from '../shell/catalogue.ts';
  import { toasts } from '../shell/toasts.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  /** `children` stands in for the button where there is no fix. */
  let { wizard, problems, children }: { wizard: Wizard; problems: Problem[]; children?: Snippet } = $props();

  const changes = $derived([...new Map(problems.flatMap(({ fix }) => Object.entries(fix ?? {})))]);
  const inWords = $derived(
    listed(
      changes.map(([path, value]) => {
        const chain = declarationsAlong(experimentFields(), path);
        const leaf = chain.at(-1);
        if (!leaf || leaf.kind === 'group') return `${path} to ${value}`;
        return `${labelAlong(chain.slice(-2))} to ${describeValue(leaf, value)}`;
      }),
      'and',
    ),
  );

  function fix(): void {
    toasts.show({ text: `Set ${inWords}.` });
    for (const [path, value] of changes) {
      const [part, key, ...rest] = path.split('.');
      const place = part === 'schemes' ? wizard.draft.schemes.findIndex(({ id }) => id === key) : -1;
      wizard.set(place < 0 ? path.split('.') : [part, place, ...rest], value);
    }
  }
</script>

<div class="callout warning" role="alert">
  <CircleAlert />
  <div class="grow">
    {#each problems as problem (problem)}<p>{sentence(problem.message)}</p>{/each}
    {#if changes.length > 0}<p class="help">The fix sets {inWords}.</p>{/if}
  </div>
  {#if changes.length > 0}
    <button class="button primary" onclick={fix}><Wrench />Fix it</button>
  {:else}{@render children?.()}{/if}
</div>
