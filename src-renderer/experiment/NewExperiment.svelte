<script lang="ts">
  import { ArrowLeft, ArrowRight, Play } from '@lucide/svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { watchingPace } from '../monitor/pace.ts';
  import { goTo, route } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { currentWork, startOver } from './draft.svelte.ts';
  import FaultsStep from './FaultsStep.svelte';
  import MachineStep from './MachineStep.svelte';
  import Preview from './Preview.svelte';
  import ProgramStep from './ProgramStep.svelte';
  import ProtectionStep from './ProtectionStep.svelte';
  import ReviewStep, { type Start } from './ReviewStep.svelte';
  import Stepper from './Stepper.svelte';
  import { STEPS } from './steps.ts';
  import { Wizard } from './wizard.svelte.ts';

  const wizard = new Wizard(currentWork());
  const index = $derived(
    Math.max(
      0,
      STEPS.findIndex(({ id }) => id === route.parts[0]),
    ),
  );
  const step = $derived(STEPS[index]);
  const next = $derived(STEPS.at(index + 1));

  let how = $state<Start>('watch');
  let isStarting = $state(false);

  async function start(): Promise<void> {
    isStarting = true;
    await attempt(async () => {
      if (!(await wizard.check()) || !wizard.experiment) return;
      const pace = how === 'fast' ? null : watchingPace(wizard.experiment);
      const { draft, inputsFrom } = wizard.work;
      goTo('monitor', await lab.start(draft, { inputsFrom, pace, isPaused: how === 'paused' }));
    });
    isStarting = false;
  }
</script>

<Page title="New experiment">
  {#snippet lead()}<Stepper current={step} problems={wizard.problems} />{/snippet}
  {#snippet actions()}
    <button class="button quiet" onclick={startOver}>Start over</button>
    <button class="button" disabled={index === 0} onclick={() => goTo('new', STEPS[index - 1].id)}>
      <ArrowLeft />Back
    </button>
    <button
      class="button primary onward"
      disabled={!next && (isStarting || wizard.problems.length > 0)}
      onclick={() => (next ? goTo('new', next.id) : start())}
    >
      {#if next}Next<ArrowRight />{:else}<Play />Run{/if}
    </button>
  {/snippet}

  <div class="columns">
    {#key step}
      <div class="form stack">
        {#if step.id === 'machine'}<MachineStep {wizard} />
        {:else if step.id === 'program'}<ProgramStep {wizard} />
        {:else if step.id === 'protection'}<ProtectionStep {wizard} />
        {:else if step.id === 'faults'}<FaultsStep {wizard} />
        {:else}<ReviewStep {wizard} bind:how />{/if}
      </div>
    {/key}
    <Preview {wizard} />
  </div>
</Page>

<style>
  .columns {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) max(420px, 34%);
    align-items: start;
    gap: var(--space-3);
    min-height: 0;
  }
  .form {
    position: relative;
    height: 100%;
    overflow: auto;
  }
  .onward {
    width: 84px;
  }
</style>
