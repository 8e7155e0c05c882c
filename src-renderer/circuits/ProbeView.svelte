<!-- @component A fault and operands to type, and what comes of them. -->
<script lang="ts">
  import { Cpu } from '@lucide/svelte';
  import type { BenchApi } from '../../src-main/lab/bench-api.ts';
  import type { OperandField, Operands } from '../../src-sim/experiments/bench/subject.ts';
  import Panel from '../components/Panel.svelte';
  import { replaceWork } from '../experiment/draft.svelte.ts';
  import { sentence } from '../format.ts';
  import SelectField from '../forms/SelectField.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';
  import { goTo } from '../shell/router.svelte.ts';
  import { attempt } from '../shell/toasts.svelte.ts';
  import { VERDICTS } from './verdicts.ts';

  interface Props {
    fields: OperandField[];
    request: { fault: string; operands: Operands };
    answer: Awaited<ReturnType<BenchApi['probe']>> | undefined;
    error: string | undefined;
  }
  let { fields, request = $bindable(), answer, error }: Props = $props();

  const probe = $derived(answer?.probe);
  const hasFault = $derived(request.fault.trim() !== '');
  const problemOf = (name: string): string | undefined =>
    answer?.problems.find(({ path }) => path[0] === name)?.message;

  async function runInCore(): Promise<void> {
    replaceWork(await lab.tidyDraft(probe?.inCore ?? {}), {}, 'The fault in a core replaced the draft.');
    goTo('new', 'review');
  }
</script>

<Panel title="Try a fault">
  {#snippet actions()}
    {#if probe?.inCore}<button class="button" onclick={() => attempt(runInCore)}>
        <Cpu />Put it in a core
      </button>{/if}
  {/snippet}
  <div class="fields">
    <TextField
      label="Fault"
      help="Pick one from the list, or type one."
      placeholder="none"
      isWide
      value={request.fault}
      problem={problemOf('fault')}
      onchange={(text) => (request.fault = text)}
    />
    {#each fields as { name, label, help, options } (name)}
      {@const value = request.operands[name] ?? answer?.operands[name] ?? ''}
      {@const onchange = (text: string): string => (request.operands[name] = text)}
      {#if options}
        <SelectField
          {label}
          {help}
          {value}
          {onchange}
          options={options.map((one) => ({ value: one, label: one }))}
        />
      {:else}
        <TextField {label} {help} {value} {onchange} problem={problemOf(name)} isWide={fields.length === 1} />
      {/if}
    {/each}
  </div>
  {#if error}<p class="problem" role="alert">{sentence(error)}</p>{/if}
  {#if probe}
    {#if hasFault}
      {@const { label, tone, text } = VERDICTS[probe.verdict]}
      <p class="callout" role="status" aria-label="Verdict" style:--tone="var(--{tone})">
        <strong>{label}.</strong>{text}
      </p>
    {/if}
    <table aria-label="Result">
      <thead>
        <tr>
          <th>Output</th><th>Without a fault</th>{#if hasFault}<th>With the fault</th>{/if}
        </tr>
      </thead>
      <tbody>
        {#each probe.rows as { label, right, actual } (label)}
          <tr>
            <th scope="row">{label}</th>
            <td>{right}</td>
            {#if hasFault}<td class:differs={right !== actual}>{actual}</td>{/if}
          </tr>
        {/each}
      </tbody>
    </table>
    {#if probe.story.length > 0}
      <p class="help">What the controller does about it, execution by execution:</p>
      <ol aria-label="Diagnosis">
        {#each probe.story as step, index (index)}<li>{sentence(step)}</li>{/each}
      </ol>
    {/if}
  {/if}
</Panel>

<style>
  td {
    font-family: var(--mono);
    font-size: var(--text-s);
    overflow-wrap: anywhere;
  }
  .differs {
    color: var(--danger);
    font-weight: 600;
  }
  ol {
    padding-left: var(--space-5);
    font-size: var(--text-s);
  }
</style>
