<script lang="ts">
  import { messageOf } from '../../src-sim/errors.ts';
  import type { StorageSummary } from '../../src-sim/experiments/campaign/summary.ts';
  import { grouped } from '../../src-sim/text.ts';
  import Amount from '../charts/Amount.svelte';
  import { shown, shownHours } from '../charts/estimates.ts';
  import Panel from '../components/Panel.svelte';
  import TextField from '../forms/TextField.svelte';
  import { lab } from '../lab.svelte.ts';

  let { id, storage, rawFit }: { id: string; storage: StorageSummary; rawFit: number } = $props();

  const KINDS = [
    ['sdc', 'Silent corruption'],
    ['due', 'Detected, unrecovered'],
    ['failure', 'Any failure'],
  ] as const;

  let typed = $state<string>();
  let problem = $state<string>();

  /** What is half typed is not saved. */
  async function save(): Promise<void> {
    if (typed !== undefined) problem = await lab.setRawFit(id, typed).then(() => undefined, messageOf);
  }
</script>

<Panel
  title="Failure rate"
  note="Of the {grouped(storage.bits)} bits that were sampled. A FIT is one failure in a billion hours."
>
  <div class="parts">
    <div onchange={save}>
      <TextField
        label="Assumed raw error rate"
        unit="FIT a bit"
        help="An assumption, not a result: it depends on the process and the altitude. Enter saves it; no trial is run again."
        {problem}
        value={typed ?? rawFit}
        onchange={(text) => (typed = text)}
      />
    </div>
    <table>
      <thead>
        <tr>
          <th>Measure</th>{#each KINDS as [key, title] (key)}<th class="number">{title}</th>{/each}
        </tr>
      </thead>
      <tbody>
        <tr>
          <th scope="row">FIT</th>
          {#each KINDS as [key] (key)}<td class="number">
              <Amount of={storage.fit && shown(storage.fit[key])} />
            </td>{/each}
        </tr>
        <tr>
          <th scope="row">MTTF</th>
          {#each KINDS as [key] (key)}<td class="number">
              <Amount of={storage.mttf && shownHours(storage.mttf[key])} />
            </td>{/each}
        </tr>
      </tbody>
    </table>
  </div>
</Panel>

<style>
  .parts {
    display: grid;
    grid-template-columns: 280px 1fr;
    gap: var(--space-5);
  }
  td {
    line-height: 1.25;
  }
</style>
