/** Bench runs, for a script and for a person. */
import { VERDICT_NAMES } from '../../src-sim/experiments/bench/subject.ts';
import type { BenchSummary, Figures } from '../../src-sim/experiments/bench/summary.ts';
import { grouped, percentage, plural } from '../../src-sim/text.ts';
import type { BenchView, ComparedBenches } from '../lab/bench-api.ts';
import { shareText } from './campaign-report.ts';
import { change, print, table } from './print.ts';

export function benchAsJson({ run, summary, warnings }: BenchView): object {
  const {
    id,
    name,
    kind,
    createdAt,
    status,
    error,
    planned,
    finished,
    hostSeconds,
    simulatorVersion,
    experiment,
  } = run;
  return {
    id,
    name,
    kind,
    createdAt,
    status,
    error,
    planned,
    finished,
    ...summary,
    warnings,
    hostSeconds,
    simulatorVersion,
    experiment,
  };
}

const escapesText = ({ escapes }: Figures): string =>
  !escapes
    ? '-'
    : escapes.low === escapes.high
      ? `${percentage(100 * escapes.value, (value) => String(Number(value.toPrecision(4))))}%`
      : shareText(escapes);

function overallRows({
  overall,
  measure,
  vectors,
  isExhaustive,
  faultCount,
  facts,
}: BenchSummary): string[][] {
  const { gates, transistors, faults, exposed, relativeError } = overall;
  const error = (key: 'peak' | 'mean'): string =>
    `${Number((100 * (relativeError?.[key] ?? 0)).toPrecision(3))}%`;
  return [
    ['size', `${plural(gates, 'gate')}, ${plural(transistors, 'transistor')}`],
    ['faults', `${grouped(faults)} of ${grouped(faultCount)}`],
    ['vectors', `${grouped(vectors)}${isExhaustive ? ', all that there are' : ''}`],
    measure === 'faults'
      ? ['coverage', `${grouped(exposed)} of ${plural(faults, 'fault')} detected`]
      : ['alarms', `from ${plural(exposed, 'fault')}`],
    [
      'escapes',
      `${escapesText(overall)} of ${measure === 'faults' ? 'faults' : 'wrong results, weighted by transistors'}`,
    ],
    ...(relativeError ? [['their error', `${error('peak')} at most, ${error('mean')} on average`]] : []),
    ...facts.map(({ label, value }) => [label.toLowerCase(), value]),
  ];
}

export function printBench({ run, summary }: BenchView, isSaved: boolean): void {
  const head = [
    ['bench', `${run.name}${isSaved ? ` (${run.id})` : ''}`],
    ...(run.status === 'done' ? [] : [['status', [run.status, run.error].filter(Boolean).join(': ')]]),
  ];
  print(table([...head, ...(summary ? overallRows(summary) : [])]));
  if (!summary) return;
  const seen = VERDICT_NAMES.filter((verdict) => summary.overall.counts[verdict] > 0);
  const rows = summary.blocks.map((block) => [
    block.id,
    ...[block.gates, block.transistors, block.faults, ...seen.map((verdict) => block.counts[verdict])].map(
      grouped,
    ),
    escapesText(block),
  ]);
  print(`\n${table([['block', 'gates', 'transistors', 'faults', ...seen, 'escapes'], ...rows])}`);
}

export function printComparedBenches({ views, overheads, differences }: ComparedBenches): void {
  const columns = views.map(
    ({ summary }) => new Map(overallRows(summary).map(([label, text]) => [label, text])),
  );
  print(
    table([
      ['run', ...views.map(({ run }, index) => (index === 0 ? `${run.id} (baseline)` : run.id))],
      ['name', ...views.map(({ run }) => run.name)],
      ['transistor overhead', ...overheads.map(change)],
      ...[...new Set(columns.flatMap((column) => [...column.keys()]))].map((label) => [
        label,
        ...columns.map((column) => column.get(label) ?? '-'),
      ]),
    ]),
  );
  if (differences.length > 0)
    print(
      `\nSettings that differ\n${table(differences.map(({ path, values }) => [path, ...values.map((value) => value ?? '-')]))}`,
    );
}
