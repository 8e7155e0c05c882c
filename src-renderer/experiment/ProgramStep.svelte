<script lang="ts">
  import Panel from '../components/Panel.svelte';
  import { compact } from '../format.ts';
  import ChoiceCards from '../forms/ChoiceCards.svelte';
  import LinesField from '../forms/LinesField.svelte';
  import SelectField from '../forms/SelectField.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { canPickFiles, catalogue } from '../shell/catalogue.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { DEFAULT_SIZE, type WorkloadDraft } from './draft.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const OWN = {
    id: 'own program',
    title: 'Your own program',
    summary: 'A statically linked 32-bit RISC-V ELF file, such as one built with "faultline cc".',
  };
  const sizes = Object.entries(catalogue.sizes).map(([value, instructions]) => ({
    value,
    label: `${value} (${compact(instructions)} instructions)`,
  }));

  const { workload } = $derived(wizard.draft);
  const isOwn = $derived(workload.elf !== undefined);
  /** The other kind of program, kept in case the person comes back to it. */
  let setAside: WorkloadDraft | undefined;

  function choose(id: string): void {
    if (isOwn !== (id === OWN.id)) {
      const other = setAside ?? (isOwn ? { size: DEFAULT_SIZE } : { elf: '' });
      setAside = workload;
      wizard.set(['workload'], other);
    }
    if (id !== OWN.id) wizard.set(['workload', 'name'], id);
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

<Panel title="Program" note="The built-in programs print the same result however their threads interleave.">
  <ChoiceCards
    label="Program"
    choices={[...catalogue.workloads, OWN]}
    value={workload.name ?? OWN.id}
    onchange={choose}
  />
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
        value={workload.size ?? DEFAULT_SIZE}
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
      {...field(
        'harts',
        'Harts',
        'Cores that start: a number, all, or auto (all if the program reads mhartid, else one).',
      )}
      placeholder="auto"
      value={workload.harts}
    />
  </div>
</Panel>
