<!-- @component A person's own program: an ELF file, or C sources that are compiled here. -->
<script lang="ts">
  import { CircleCheck, Download, FileCode, Hammer, X } from '@lucide/svelte';
  import { sentence } from '../format.ts';
  import TextField from '../forms/TextField.svelte';
  import { desktop, lab } from '../lab.svelte.ts';
  import { chooseFiles } from '../shell/files.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { work } from './draft.svelte.ts';
  import { baseName } from './file-names.ts';
  import {
    bringProgram,
    compile,
    compiler,
    isCompiling,
    removeSources,
    saveProgram,
    setFlags,
  } from './program.svelte.ts';
  import type { Wizard } from './wizard.svelte.ts';

  let { wizard }: { wizard: Wizard } = $props();

  const { workload } = $derived(wizard.draft);
  const missing = new Resource(() => (void compiler.jobs, lab.compilerProblem()));
  const problem = $derived(workload.elf ? wizard.problemAt(['workload', 'elf']) : undefined);

  const browse = (): Promise<void> =>
    attempt(async () => bringProgram(await chooseFiles({ multiple: true })));
</script>

<div class="target row">
  <FileCode />
  <p class="grow">
    <strong>Drop an ELF file or C sources here.</strong><br />
    <span class="help">A statically linked 32-bit RISC-V program, or ordinary C with pthreads.</span>
  </p>
  <button class="button" onclick={browse}>Browse…</button>
</div>
{#if missing.value}
  <p class={work.sources ? 'callout warning' : 'help'} role={work.sources ? 'alert' : undefined}>
    C sources cannot be compiled on this computer yet. {missing.value}
  </p>
{/if}
{#if work.sources}
  {@const { sources } = work}
  <div class="row wrap" role="group" aria-label="Sources">
    {#each sources.paths as path (path)}
      <span class="chip mono row" title={path}>
        {baseName(path)}
        <button aria-label="Remove {baseName(path)}" onclick={() => attempt(() => removeSources([path]))}>
          <X />
        </button>
      </span>
    {/each}
    <button class="button quiet" onclick={() => attempt(() => removeSources(sources.paths))}>
      Remove all
    </button>
    <p class="outcome row grow" role="status">
      {#if isCompiling()}Compiling…
      {:else if workload.elf}<CircleCheck color="var(--outcome-recovered)" />Compiled {baseName(workload.elf)}
      {:else}<span class="problem">Not compiled</span>{/if}
    </p>
    {#if workload.elf}
      {@const { elf } = workload}
      <button class="button" onclick={() => attempt(() => saveProgram(elf))}>
        <Download />Save the ELF…
      </button>
    {/if}
  </div>
  {#if problem}<p class="problem" role="alert">{sentence(problem)}</p>{/if}
  {#if sources.diagnostics}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
    <pre role="log" aria-label="Compiler messages" tabindex="0">{sources.diagnostics}</pre>
  {/if}
  <TextField
    label="Compiler flags"
    help="They follow -O2, so they can override it. {desktop
      ? 'Run compiles the sources again, as they then are.'
      : 'A browser sends copies, so drop the sources again after editing one.'}"
    placeholder="-DN=64 -O0"
    value={sources.flags}
    onchange={setFlags}
  >
    <button class="button" disabled={compiler.jobs > 0} onclick={() => attempt(() => compile())}>
      <Hammer />Compile
    </button>
  </TextField>
{:else}
  <TextField
    label="ELF file"
    help="Or type its path. A copy is saved with the run."
    {problem}
    value={workload.elf}
    onchange={(path) => (workload.elf = path)}
  />
{/if}

<style>
  .target {
    gap: var(--space-3);
    padding: var(--space-4);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius);
    background: var(--sunken);
  }
  .target > :global(.lucide) {
    width: 26px;
    height: 26px;
    color: var(--accent);
  }
  .chip button {
    display: flex;
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    cursor: pointer;
  }
  .outcome {
    min-width: fit-content;
    justify-content: end;
  }
  pre {
    flex: none;
    max-height: 220px;
    padding: var(--space-2) var(--space-3);
    border: var(--rule);
    border-radius: var(--radius);
    background: var(--sunken);
    overflow: auto;
  }
</style>
