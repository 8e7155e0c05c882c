<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { compact } from '../format.ts';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import LinesField from '../forms/LinesField.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import SelectField from '../forms/SelectField.svelte';
  import TextField from '../forms/TextField.svelte';
  import { desktop } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { choosePaths } from '../shell/files.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { firstWorkload, work } from './draft.svelte.ts';
  import OwnProgram from './OwnProgram.svelte';
  import { addInputs, noteChosen, renewInputs } from './program.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const SOURCES = [
    { value: 'built-in', label: 'Built in' },
    { value: 'own', label: 'Your own' },
  ];
  const sizes = Object.entries(catalogue.sizes).map(([value, instructions]) => ({
    value,
    label: `${value} (${compact(instructions)} instructions)`,
  }));

  const { workload } = $derived(wizard.draft);
  const isOwn = $derived(workload.elf !== undefined);

  function switchSource(): void {
    wizard.setAside('workload', wizard.takeBack('workload', isOwn ? firstWorkload() : { elf: '' }));
  }

  function field(
    key: string,
    label: string,
    help: string,
  ): { label: string; help: string; problem?: string; onchange(value: unknown): void } {
    const path = ['workload', key];
    const onchange = (value: unknown): void => wizard.set(path, value || undefined);
    return { label, help, problem: wizard.problemAt(path), onchange };
  }

  async function browse(key: string): Promise<void> {
    const paths = noteChosen(await choosePaths({ multiple: key === 'files' }));
    if (paths.length === 0) return;
    if (key === 'files') return addInputs(workload, paths);
    renewInputs(workload, paths);
    workload.stdin = paths[0];
  }
</script>

{#snippet picker(key: string, label: string)}
  <button class="button" onclick={() => attempt(() => browse(key))}>{label}</button>
{/snippet}

<Panel title="Program" note={isOwn ? '' : 'Each prints the same result however its threads interleave.'}>
  {#snippet actions()}
    <Segments label="Source" options={SOURCES} value={isOwn ? 'own' : 'built-in'} onchange={switchSource} />
  {/snippet}
  {#if isOwn}
    <OwnProgram {wizard} />
  {:else}
    <ChoiceCards
      label="Program"
      choices={catalogue.workloads}
      value={workload.name}
      onchange={(name) => (workload.name = name)}
    />
  {/if}
</Panel>
<Panel
  title="Input"
  note={isOwn && work.inputsFrom
    ? 'The files saved with the cloned run are used, until you choose others.'
    : isOwn && work.directory && desktop
      ? `Relative paths lead from ${work.directory}.`
      : ''}
>
  <div class="fields">
    {#if isOwn}
      <TextField
        {...field('stdin', 'Standard input', 'The path of a file to read it from, if any.')}
        value={workload.stdin}
        isWide
      >
        {@render picker('stdin', 'Choose…')}
      </TextField>
      <LinesField
        {...field(
          'files',
          'Input files',
          'One path on each line. The program can open each by its bare name.',
        )}
        lines={workload.files ?? []}
        isWide
      >
        {@render picker('files', 'Add…')}
      </LinesField>
    {:else}
      <SelectField
        {...field('size', 'Size', 'About how much work the program does, over all cores.')}
        options={sizes}
        value={workload.size ?? ''}
      />
    {/if}
    <LinesField
      {...field(
        'args',
        'Arguments',
        isOwn ? 'One on each line.' : 'Any that follow the size, one on each line.',
      )}
      lines={workload.args ?? []}
    />
    <TextField
      {...field('harts', 'Harts', 'Cores to start: a number, all, or auto, which goes by the program.')}
      placeholder="auto"
      value={workload.harts}
    />
  </div>
</Panel>
<Panel title="Measurement">
  <ParameterForm fields={{ measure: catalogue.run.measure }} path={[]} model={wizard} />
</Panel>
