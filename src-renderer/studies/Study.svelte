<script lang="ts">
  import { CircleAlert, Play, X } from '@lucide/svelte';
  import type { StudyState } from '../../src-main/lab/api.ts';
  import type { Catalogue } from '../../src-sim/experiments/catalogue.ts';
  import ProgressBar from '../campaign/ProgressBar.svelte';
  import Introduction from '../components/Introduction.svelte';
  import Segments from '../components/Segments.svelte';
  import { sentence } from '../format.ts';
  import { lab } from '../lab.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import Findings from './Findings.svelte';

  let {
    about,
    standing,
    onchange,
  }: { about: Catalogue['studies'][number]; standing: StudyState; onchange(): Promise<void> } = $props();
  const { going, error, kept } = $derived(standing);

  const SIZES = [
    { value: 'quick', label: 'Quick' },
    { value: 'full', label: 'In full' },
  ] as const;

  let chosen = $state<string>();
  const sizeOf = ({ isQuick }: { isQuick: boolean }): 'quick' | 'full' => (isQuick ? 'quick' : 'full');
  const findings = $derived(kept.find((one) => sizeOf(one) === chosen) ?? kept.at(0));

  const start = (isQuick: boolean): Promise<void> =>
    attempt(async () => {
      await lab.startStudy(about.id, isQuick);
      chosen = undefined;
      await onchange();
    });
</script>

<Introduction {about}>
  <div class="row">
    {#if going}
      <button class="button" onclick={() => attempt(() => lab.cancelStudy(about.id).then(onchange))}>
        <X />Cancel
      </button>
      <ProgressBar label="Progress of the study" done={going.part} of={going.parts} />
      <span class="muted part" role="status">Part {going.part + 1} of {going.parts}: {going.title}</span>
    {:else}
      <button class="button primary" onclick={() => start(true)}><Play />Reproduce</button>
      <button class="button" onclick={() => start(false)}>Reproduce in full</button>
      <span class="help grow">The first uses smaller runs, and takes under a minute.</span>
      {#if findings && kept.length > 1}
        <Segments
          label="Findings to show"
          options={SIZES}
          value={sizeOf(findings)}
          onchange={(size) => (chosen = size)}
        />
      {/if}
    {/if}
  </div>
  {#if error}<p class="callout warning" role="alert">
      <CircleAlert />The study failed. {sentence(error)}
    </p>{/if}
</Introduction>
{#if findings}<Findings {findings} />{/if}

<style>
  .part {
    width: 45%;
  }
</style>
