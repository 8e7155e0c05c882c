<script lang="ts">
  import { ArrowLeft, ArrowRight, FolderOpen, Play } from '@lucide/svelte';
  import { listed } from '../../src-sim/text.ts';
  import DropZone from '../components/DropZone.svelte';
  import Page from '../components/Page.svelte';
  import { lab } from '../lab.svelte.ts';
  import { routeOf } from '../library/routes.ts';
  import { watchingPace } from '../monitor/pace.ts';
  import { goTo, linkTo, route } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { axesOf } from './axes.ts';
  import Caution from './Caution.svelte';
  import { startOver, submitted } from './draft.svelte.ts';
  import FaultsStep from './FaultsStep.svelte';
  import MachineStep from './MachineStep.svelte';
  import { chooseAndOpen, openFiles } from './opening.svelte.ts';
  import Preview from './Preview.svelte';
  import { bringProgram, compile, isCompiling } from './program.svelte.ts';
  import ProgramStep from './ProgramStep.svelte';
  import ProtectionStep from './ProtectionStep.svelte';
  import ReviewStep, { type Start } from './ReviewStep.svelte';
  import { sizingOf, takesBudget } from './sizing.ts';
  import Stepper from './Stepper.svelte';
  import { stepOf, STEPS } from './steps.ts';
  import { rememberWhere, where } from './where.svelte.ts';
  import { Wizard } from './wizard.svelte.ts';

  const VERBS = { here: 'Start', slurm: 'Submit', folder: 'Export' };

  const step = $derived(STEPS.find(({ id }) => id === route.parts[0]) ?? STEPS[0]);
  const wizard: Wizard = new Wizard(
    () => step.id === 'review' || (step.id === 'faults' && takesBudget(sizingOf(wizard.draft.campaign))),
  );
  const index = $derived(STEPS.indexOf(step));
  const next = $derived(STEPS.at(index + 1));
  const isBatch = $derived(Boolean(wizard.draft.campaign || wizard.draft.sweep));
  const isOwnProgram = $derived(step.id === 'program' && wizard.draft.workload.elf !== undefined);

  const swept = $derived(
    Object.keys(wizard.draft.sweep ?? {}).filter((path) => step.keys.includes(path.split(/[.[]/)[0])),
  );

  const labelOf = (path: string): string =>
    axesOf(wizard.draft).find((axis) => axis.path === path)?.label ?? path;

  let how = $state<Start>('watch');
  let isStarting = $state(false);

  async function start(): Promise<void> {
    isStarting = true;
    await attempt(async () => {
      // A source may have been edited on disk since it was compiled.
      await compile();
      if (!(await wizard.canStart()) || !wizard.experiment || !wizard.size) return;
      const { kind } = wizard.size;
      const [draft, options] = submitted();
      if (kind !== 'run' && where.place !== 'here') {
        const { place, ...job } = where;
        const { id } = await lab.submit(draft, { ...options, ...job, isExport: place === 'folder' });
        rememberWhere();
        return goTo(...routeOf({ kind, id }));
      }
      const watching = { pace: watchingPace(wizard.experiment), isPaused: how === 'paused' };
      const id = await lab.start(draft, { ...options, ...(kind === 'run' && how !== 'fast' && watching) });
      goTo(...routeOf({ kind, id }));
    });
    isStarting = false;
  }
</script>

<Page title="New experiment">
  {#snippet lead()}<Stepper current={step} problems={wizard.problems} />{/snippet}
  {#snippet actions()}
    <button
      class="button quiet"
      title="Open an experiment file, an ELF program or C sources"
      onclick={() => attempt(chooseAndOpen)}
    >
      <FolderOpen />Open…
    </button>
    <button class="button quiet" onclick={startOver}>Start over</button>
    <button class="button" disabled={index === 0} onclick={() => goTo('new', STEPS[index - 1].id)}>
      <ArrowLeft />Back
    </button>
    <button
      class="button primary onward"
      disabled={!next && (isStarting || isCompiling() || wizard.isDoomed || wizard.problems.length > 0)}
      onclick={() => (next ? goTo('new', next.id) : start())}
    >
      {#if next}Next<ArrowRight />{:else}<Play />{isBatch ? VERBS[where.place] : 'Run'}{/if}
    </button>
  {/snippet}

  <div class="columns">
    {#key step}
      <div class="form stack">
        {#if swept.length > 0}
          <p class="callout" role="note">
            <span class="grow">
              The sweep sets <strong>{listed(swept.map(labelOf), 'and')}</strong>, whatever is chosen here.
              {#if swept.includes('preset')}Settings that you change yourself apply to every preset.{/if}
            </span>
            <a class="button" href={linkTo('new', 'review')}>Edit the sweep</a>
          </p>
        {/if}
        {#if next}<Caution warnings={wizard.warnings.filter((warning) => stepOf(warning) === step)} />{/if}
        {#if step.id === 'machine'}<MachineStep {wizard} />
        {:else if step.id === 'program'}<ProgramStep {wizard} />
        {:else if step.id === 'protection'}<ProtectionStep {wizard} />
        {:else if step.id === 'faults'}<FaultsStep {wizard} />
        {:else}<ReviewStep {wizard} {isBatch} bind:how />{/if}
      </div>
    {/key}
    <Preview {wizard} />
  </div>
</Page>
<DropZone
  text={isOwnProgram
    ? 'Drop an ELF program, C sources or input files'
    : 'Drop an experiment file, an ELF program or C sources'}
  ondrop={isOwnProgram ? bringProgram : openFiles}
/>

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
  .columns > :global(section) {
    max-height: 100%;
  }
  .onward {
    min-width: 84px;
  }
</style>
