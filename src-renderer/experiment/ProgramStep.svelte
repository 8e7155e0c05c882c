<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import Segments from '../components/Segments.svelte';
  import { compact } from '../format.ts';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import LinesField from '../forms/LinesField.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import SelectField from '../forms/SelectField.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { canPickFiles, catalogue } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { firstWorkload, type WorkloadDraft } from './draft.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const SOURCES = [
    { value: 'built-in', label: 'Built in' },
    { value: 'own', label: 'Your own ELF file' },
  ];
  const sizes = Object.entries(catalogue.sizes).map(([value, instructions]) => ({
    value,
    label: `${value} (${compact(instructions)} instructions)`,
  }));

  const { workload } = $derived(wizard.draft);
  const isOwn = $derived(workload.elf !== undefined);
  /** The other kind of program, kept in case the person comes back to it. */
  let setAside: WorkloadDraft | undefined;

  function switchSource(): void {
    const other = setAside ?? (isOwn ? firstWorkload() : { elf: '' });
    setAside = workload;
    wizard.set(['workload'], other);
  }

  function field(
    key: string,
    label: string,
    help: string,
  ): { label: string; help: string; problem?: string; onchange(value: unknown): void } {
    const path = ['workload', key];
    const onchange = (value: unknown): void => wizard.set(path, key === 'elf' ? value : value || undefined);
    return { label, help, problem: wizard.problemAt(path), onchange };
  }

  async function browse(key: string, title: string): Promise<void> {
    const path = await lab.pickFile(title);
    if (path) wizard.set(['workload', key], key === 'files' ? [...(workload.files ?? []), path] : path);
  }
</script>

{#snippet picker(key: string, title: string)}
  {#if canPickFiles}
    <button class="button" {title} onclick={() => attempt(() => browse(key, title))}>Browse…</button>
  {/if}
{/snippet}

<Panel title="Program" note={isOwn ? '' : 'Each prints the same result however its threads interleave.'}>
  {#snippet actions()}
    <Segments label="Source" options={SOURCES} value={isOwn ? 'own' : 'built-in'} onchange={switchSource} />
  {/snippet}
  {#if isOwn}
    <p class="muted">
      Give a statically linked 32-bit RISC-V executable. <span class="mono">faultline cc</span> builds one from
      ordinary C with pthreads.
    </p>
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
  note={isOwn && wizard.work.inputsFrom
    ? 'Until a path changes, the files saved with the cloned run are used.'
    : ''}
>
  <div class="fields">
    {#if isOwn}
      <TextField
        {...field('elf', 'ELF file', 'Its path. A copy is saved with the run.')}
        value={workload.elf}
        isWide
      >
        {@render picker('elf', 'Choose an ELF file')}
      </TextField>
      <TextField
        {...field('stdin', 'Standard input', 'The path of a file to read it from, if any.')}
        value={workload.stdin}
        isWide
      >
        {@render picker('stdin', 'Choose a file for standard input')}
      </TextField>
      <LinesField
        {...field('files', 'Input files', 'Paths that the program may open, one on each line.')}
        lines={workload.files ?? []}
        isWide
      >
        {@render picker('files', 'Add an input file')}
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
