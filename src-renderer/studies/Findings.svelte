<script lang="ts">
  import { Check, Minus, TriangleAlert } from '@lucide/svelte';
  import type { KeptStudy } from '../../src-main/lab/api.ts';
  import type { StudyTable } from '../../src-sim/studies/study.ts';
  import { duration } from '../campaign/progress.ts';
  import type { Table } from '../charts/table.ts';
  import TablePanel from '../charts/TablePanel.svelte';
  import { htmlOf } from '../compare/export/html.ts';
  import { latexOf } from '../compare/export/latex.ts';
  import Panel from '../components/Panel.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { moment } from '../format.ts';
  import ExportMenu from '../library/ExportMenu.svelte';
  import type { Offer } from '../library/exports.ts';
  import { catalogue } from '../shell/catalogue.ts';
  import { tallyOf, VERDICTS } from './verdicts.ts';

  let { findings }: { findings: KeptStudy } = $props();
  const { title, citation, claims, isQuick, finishedAt, hostSeconds, simulatorVersion } = $derived(findings);

  const ICONS = { agrees: Check, differs: TriangleAlert, 'not-modelled': Minus };

  const tableOf = ({ columns, rows, ...rest }: StudyTable): Table => ({
    ...rest,
    columns,
    firstNumber: Math.max(
      1,
      1 + columns.findLastIndex((_, index) => rows.every((row) => typeof row[index] === 'string')),
    ),
    rows: rows.map((row) => row.map(String)),
  });
  const tables = $derived(findings.tables.map(tableOf));
  const made = $derived(
    `Run ${isQuick ? 'quickly' : 'in full'} on ${moment(finishedAt)}, in ${duration(hostSeconds)}.`,
  );
  const offers = $derived.by((): Offer[] => {
    const rows = claims.map(({ claim, published, measured, rule, verdict }) => [
      claim,
      published,
      measured,
      rule,
      verdict,
    ]);
    const all = [
      {
        title: 'Claims',
        columns: ['Claim', 'Published', 'Ours', 'Rule', 'Verdict'],
        firstNumber: Infinity,
        rows,
      },
      ...tables,
    ];
    const origin = `${citation}. ${made} Faultline ${simulatorVersion}.`;
    return [
      {
        title: 'Report',
        suffix: '',
        formats: {
          html: async () =>
            htmlOf({ title, origin, warnings: [], tables: all, appendix: [], pictures: [], runs: [] }),
        },
      },
      {
        title: 'Tables',
        suffix: '',
        formats: {
          json: async () => JSON.stringify(findings, null, 2),
          tex: async () => latexOf(tables, []),
        },
      },
    ];
  });
</script>

{#if simulatorVersion !== catalogue.version}
  <Warnings
    warnings={[
      `These findings are from Faultline ${simulatorVersion}; reproduce them to see this version's.`,
    ]}
  />
{/if}
<Panel title="Claims" note="{tallyOf(claims)}. {made}" isFlush>
  {#snippet actions()}<ExportMenu name={title} {offers} />{/snippet}
  <table>
    <thead><tr><th>Claim</th><th>Published</th><th>Ours</th><th>Verdict</th></tr></thead>
    <tbody>
      {#each claims as { claim, published, measured, verdict, basis, rule, where, kind }, index (index)}
        {@const Icon = ICONS[verdict]}
        <tr>
          <th scope="row">{claim}</th>
          <td>
            {published}
            <p class="help">{where}</p>
          </td>
          <td>
            {measured}{#if verdict !== 'not-modelled'}<p class="help">{basis}</p>{/if}
          </td>
          <td>
            <strong class="row {verdict}"><Icon />{VERDICTS[verdict].one}</strong>
            <p class="help">{kind === 'exact' ? 'Exact' : 'Trend'}: {rule}</p>
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
</Panel>
{#each tables as table, index (index)}<TablePanel {table} />{/each}

<style>
  table {
    table-layout: fixed;
  }
  thead th:first-child {
    width: 31%;
  }
  tbody :is(th, td) {
    vertical-align: top;
  }
  strong {
    gap: var(--space-1);
  }
  .agrees :global(.lucide) {
    color: var(--accent);
  }
  .differs {
    color: var(--danger);
  }
</style>
