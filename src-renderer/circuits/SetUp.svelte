<!-- @component One circuit's settings, its diagram and its probe, before it is run. -->
<script lang="ts">
  import { FolderOpen, Play } from '@lucide/svelte';
  import type { BenchOutline } from '../../src-main/lab/bench-api.ts';
  import type { Circuit } from '../../src-sim/experiments/bench/circuits.ts';
  import { grouped, plural } from '../../src-sim/text.ts';
  import Chooser from '../components/Chooser.svelte';
  import Introduction from '../components/Introduction.svelte';
  import Page from '../components/Page.svelte';
  import Warnings from '../components/Warnings.svelte';
  import ParameterForm from '../forms/ParameterForm.svelte';
  import { type FormModel, isWithin, type Path, setValueAt, valueAt } from '../forms/settings.ts';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { choosePaths } from '../shell/files.ts';
  import { Resource } from '../shell/resource.svelte.ts';
  import { goTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { typed, workOn } from './drafts.svelte.ts';
  import Explorer from './Explorer.svelte';

  type About = Omit<Circuit, 'open'>;
  let { all, circuit }: { all: About[]; circuit: About } = $props();

  const work = $derived(workOn(circuit.id));
  const needsFile = $derived(circuit.id === 'netlist' && !work.draft.bench.netlist);
  const answer = new Resource(() => lab.outlineBench(work.draft, work.options));
  const problems = $derived(needsFile ? [] : (answer.value?.problems ?? []));
  /** From the last settings that were valid, so that the screen holds still over a half-typed one. */
  let outline = $state.raw<BenchOutline>();
  $effect(() => {
    if (answer.value?.outline) outline = answer.value.outline;
  });

  /** The seed stands among the circuit's own settings. */
  const pathOf = ([key]: Path): Path => (key === 'seed' ? [key] : ['bench', key]);
  const form: FormModel = {
    get: (path) => valueAt(work.draft, pathOf(path)),
    set(path, value) {
      typed[circuit.id] ??= work;
      setValueAt(workOn(circuit.id).draft, pathOf(path), value);
    },
    problemAt: (path) => problems.find((problem) => isWithin(problem.path, pathOf(path)))?.message,
  };

  async function chooseFile(): Promise<void> {
    const [path] = await choosePaths();
    if (!path) return;
    form.set(['netlist'], path);
    // It is read afresh, even if its path is the same.
    workOn(circuit.id).options = {};
  }

  const start = async (): Promise<void> => goTo('circuits', 'run', await lab.start(work.draft, work.options));
</script>

<Page title="Circuits">
  {#snippet lead()}<span class="help">Faults in gates and transistors, one after another</span>{/snippet}
  {#snippet actions()}
    {#if answer.value?.outline}
      {@const { faults, summary } = answer.value.outline}
      <span class="help" role="status">{plural(faults, 'fault')} × {plural(summary.vectors, 'vector')}</span>
    {/if}
    <button class="button" disabled={!typed[circuit.id]} onclick={() => (typed[circuit.id] = undefined)}>
      Reset
    </button>
    <button class="button primary" disabled={!answer.value?.outline} onclick={() => attempt(start)}>
      <Play />Run the bench
    </button>
  {/snippet}
  <Chooser
    screen="circuits"
    label="Circuits"
    chosen={circuit.id}
    items={all.map(({ id, title, summary }) => ({ id, title, line: summary }))}
  >
    <Introduction about={circuit}>
      {#if circuit.id === 'netlist'}
        <div class="fields">
          <TextField
            label="Netlist"
            help="Lines such as INPUT(a), OUTPUT(y) and y = NAND(a, b); up to {grouped(50_000)} gates."
            isWide
            value={form.get(['netlist']) as string}
            problem={form.problemAt(['netlist'])}
            onchange={(path) => form.set(['netlist'], path)}
          >
            <button class="button" onclick={() => attempt(chooseFile)}><FolderOpen />Choose…</button>
          </TextField>
          <TextField
            label="Alarm output"
            help="If the circuit checks itself: the output that is 1 on an error."
            placeholder="none"
            value={form.get(['alarm']) as string}
            problem={form.problemAt(['alarm'])}
            onchange={(name) => form.set(['alarm'], name)}
          />
        </div>
      {/if}
      <ParameterForm fields={{ ...circuit.parameters, seed: catalogue.run.seed }} path={[]} model={form} />
    </Introduction>
    <Warnings warnings={answer.error ? [answer.error] : []} />
    {#if outline && !needsFile}
      <div class="stack" class:isStale={!answer.value?.outline} inert={!answer.value?.outline}>
        {#key JSON.stringify(outline.experiment)}
          <Explorer {outline} summary={outline.summary} options={work.options} />
        {/key}
      </div>
    {/if}
  </Chooser>
</Page>

<style>
  .isStale {
    opacity: 0.4;
  }
</style>
