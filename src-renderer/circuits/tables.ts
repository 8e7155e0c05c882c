import type { ComparedBenches } from '../../src-main/lab/bench-api.ts';
import type { BenchExperiment } from '../../src-sim/experiments/bench/experiment.ts';
import type { BenchSummary } from '../../src-sim/experiments/bench/summary.ts';
import { grouped } from '../../src-sim/text.ts';
import { bars } from '../charts/configs.ts';
import { type Shown, short } from '../charts/estimates.ts';
import type { Figure } from '../charts/figure.ts';
import type { Table } from '../charts/table.ts';
import { letterOf } from '../compare/letters.ts';
import { change } from '../format.ts';
import { escapesMeaning, escapesOf, VERDICTS, verdictsIn } from './verdicts.ts';

export function tilesOf(summary: BenchSummary): { label: string; value: Shown; help?: string }[] {
  const { overall, measure, vectors, isExhaustive, faultCount, facts } = summary;
  const { faults, exposed, relativeError } = overall;
  const weighted = measure === 'results' ? ', with each block weighted by its transistors' : '';
  return [
    {
      label: 'Escapes',
      value: escapesOf(overall),
      help: `The share of ${escapesMeaning(summary)}${weighted}`,
    },
    {
      label: measure === 'faults' ? 'Faults detected' : 'Faults that raise an alarm',
      value: {
        text: grouped(exposed),
        range: `of ${grouped(faults)}${faults < faultCount ? `, out of ${grouped(faultCount)}` : ''}`,
      },
    },
    {
      label: 'Vectors',
      value: { text: grouped(vectors), range: isExhaustive ? 'all that there are' : 'drawn from the seed' },
    },
    ...(relativeError
      ? [
          {
            label: 'Largest error that escaped',
            value: {
              text: `${short(100 * relativeError.peak)}%`,
              range: `${short(100 * relativeError.mean)}% on average`,
            },
          },
        ]
      : []),
    ...facts.map(({ label, value }) => ({ label, value: { text: value } })),
  ];
}

export function blockTable(summary: BenchSummary): Table {
  const seen = verdictsIn(summary);
  return {
    title: 'By block',
    note: 'Verdicts count pairs of a fault and a vector. Intervals are at 95%.',
    columns: [
      'Block',
      'Gates',
      'Transistors',
      'Faults',
      ...seen.map((verdict) => VERDICTS[verdict].label),
      'Escapes',
    ],
    firstNumber: 1,
    rows: summary.blocks.map((block) => [
      block.title,
      ...[block.gates, block.transistors, block.faults, ...seen.map((verdict) => block.counts[verdict])].map(
        grouped,
      ),
      escapesOf(block),
    ]),
  };
}

export const settingsTable = ({ bench, seed }: BenchExperiment): Table => ({
  title: 'Settings',
  columns: ['Setting', 'Value'],
  firstNumber: Infinity,
  rows: [
    ...Object.entries(bench).map(([key, value]) => [`bench.${key}`, String(value)]),
    ['seed', String(seed)],
  ],
});

export function comparedTables({ views, overheads, differences }: ComparedBenches): Table[] {
  const letters = views.map((_, index) => letterOf(index));
  const blocks = new Map(views.flatMap(({ summary }) => summary.blocks.map(({ id, title }) => [id, title])));
  const hasErrors = views.some(({ summary }) => summary.overall.relativeError);
  return [
    {
      title: 'Bench runs',
      note: 'The first is the baseline.',
      columns: [
        '',
        'Name',
        'Gates',
        'Transistors',
        'Overhead',
        'Faults',
        'Escapes',
        ...(hasErrors ? ['Largest error'] : []),
      ],
      firstNumber: 2,
      rows: views.map(({ run, summary: { overall } }, index) => [
        letters[index],
        run.name,
        ...[overall.gates, overall.transistors].map(grouped),
        change(overheads[index]),
        grouped(overall.faults),
        escapesOf(overall),
        ...(hasErrors ? [overall.relativeError ? `${short(100 * overall.relativeError.peak)}%` : '–'] : []),
      ]),
    },
    {
      title: 'Settings that differ',
      note: differences.length > 0 ? undefined : 'None.',
      columns: ['Setting', ...letters],
      firstNumber: Infinity,
      rows: differences.map(({ path, values }) => [path, ...values.map((value) => value ?? '–')]),
    },
    {
      title: 'Escapes by block',
      columns: ['Block', ...letters],
      firstNumber: 1,
      rows: [...blocks].map(([id, title]) => [
        title,
        ...views.map(
          ({ summary }) => summary.blocks.filter((block) => block.id === id).map(escapesOf)[0] ?? '–',
        ),
      ]),
    },
  ];
}

export function comparedFigures({ views }: ComparedBenches): Figure[] {
  const labels = views.map((_, index) => letterOf(index));
  const summaries = views.map(({ summary }) => summary);
  const parts = [
    ...new Set(
      summaries.flatMap(({ blocks }) =>
        blocks.flatMap(({ part, transistors }) => (transistors > 0 ? part : [])),
      ),
    ),
  ];
  const sum = (values: number[]): number => values.reduce((all, value) => all + value, 0);
  const sizes = parts.map((part) => ({
    label: part,
    data: summaries.map(({ blocks }) =>
      sum(blocks.filter((block) => block.part === part).map(({ transistors }) => transistors)),
    ),
  }));
  const shares = verdictsIn(...summaries).map((verdict) => ({
    ...VERDICTS[verdict],
    data: summaries.map(({ overall: { counts } }) => (100 * counts[verdict]) / sum(Object.values(counts))),
  }));
  const height = 120 + 28 * views.length;
  return [
    { title: 'Size', height, views: [{ label: '', make: () => bars('transistors', labels, sizes, true) }] },
    {
      title: 'Verdicts',
      height,
      views: [{ label: '', make: () => bars('% of faults × vectors', labels, shares, true) }],
    },
  ];
}
