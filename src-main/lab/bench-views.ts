/** Bench runs as they stand in the library, side by side, and as rows to export. */
import type { Store } from '../../db/store.ts';
import { InputError } from '../../src-sim/errors.ts';
import { CIRCUITS } from '../../src-sim/experiments/bench/circuits.ts';
import { VERDICT_NAMES } from '../../src-sim/experiments/bench/subject.ts';
import {
  type BenchPlan,
  type FaultResult,
  type Figures,
  summariseBench,
} from '../../src-sim/experiments/bench/summary.ts';
import { grouped } from '../../src-sim/text.ts';
import type { BenchView, ComparedBenches } from './bench-api.ts';
import { interval, type Row } from './tables.ts';
import { getOfKind } from './views.ts';

export function viewBench(store: Store, id: string): BenchView {
  const run = getOfKind(store, id, 'bench') as unknown as BenchView['run'];
  const plan = store.batches.planOf<BenchPlan>(run.id);
  const isPartial =
    run.finished > 0 && run.finished < (run.planned ?? 0) && !['running', 'queued'].includes(run.status);
  const partial = `only the first ${grouped(run.finished)} of its ${grouped(run.planned ?? 0)} faults have been simulated, so some blocks are missing from the totals`;
  return {
    run,
    summary: plan && summariseBench(plan),
    warnings: isPartial ? [partial] : [],
    secondsLeft: null,
  };
}

export function compareBenches(store: Store, ids: string[]): ComparedBenches {
  if (ids.length === 0) throw new InputError('choose the runs to compare');
  const views = ids.map((id) => {
    const { summary, ...view } = viewBench(store, id);
    if (summary) return { ...view, summary };
    throw new InputError(
      `"${view.run.name}" (${view.run.id}) is ${view.run.status}, so it has no result to compare`,
    );
  });
  const settings = views.map(
    ({ run: { experiment } }) =>
      new Map([
        ...Object.entries(experiment.bench).map(([key, value]): [string, unknown] => [`bench.${key}`, value]),
        ['seed', experiment.seed],
      ]),
  );
  const differences = [...new Set(settings.flatMap((one) => [...one.keys()]))]
    .map((path) => ({ path, values: settings.map((one) => (one.has(path) ? String(one.get(path)) : null)) }))
    .filter(({ values }) => new Set(values).size > 1);
  const differs = (...keys: string[]): boolean =>
    differences.some(({ path }) => keys.includes(path.replace('bench.', '')));
  const benches = views.map(({ run }) => run.experiment.bench);
  const warnings = [
    differs('circuit') && 'These are different circuits, so their figures do not measure the same thing.',
    !differs('circuit') &&
      differs('model', 'kind') &&
      'Their fault models differ, so their escapes are shares of different things.',
    !differs('circuit') && differs('operands', 'program') && 'Their operands differ.',
    benches.some(({ design }) => design === 'remod') &&
      benches.some(({ design, pipelined }) => design !== 'remod' && pipelined === 'on') &&
      'REMOD is never pipelined, so only the others have latches; set bench.pipelined to off to compare sizes.',
    ...views.flatMap(({ run, warnings: own }) => own.map((warning) => `In "${run.name}", ${warning}.`)),
  ].filter((text) => text !== false);
  const base = views[0].summary.overall.transistors;
  return {
    views,
    differences,
    warnings,
    overheads: views.map(({ summary }) => (base > 0 ? summary.overall.transistors / base - 1 : null)),
  };
}

const counted = (counts?: Figures['counts']): Row =>
  Object.fromEntries(VERDICT_NAMES.map((verdict) => [verdict.replace('A', '_a'), counts?.[verdict] ?? null]));

const figureCells = (figures?: Figures): Row => ({
  gates: figures?.gates ?? null,
  transistors: figures?.transistors ?? null,
  faults: figures?.faults ?? null,
  faults_shown: figures?.exposed ?? null,
  ...counted(figures?.counts),
  ...interval('share_escapes', figures?.escapes ?? undefined),
  relative_error_peak: figures?.relativeError?.peak ?? null,
  relative_error_mean: figures?.relativeError?.mean ?? null,
  relative_error_deviation: figures?.relativeError?.deviation ?? null,
});

const SETTINGS = [
  ...new Set([
    'circuit',
    'netlist',
    'alarm',
    ...CIRCUITS.flatMap(({ parameters }) => Object.keys(parameters)),
  ]),
];

export function benchRow(store: Store, id: string): Row {
  const { run, summary } = viewBench(store, id);
  const { bench, seed } = run.experiment;
  return {
    id: run.id,
    name: run.name,
    kind: run.kind,
    status: run.status,
    simulator_version: run.simulatorVersion,
    seed,
    vectors: summary?.vectors ?? null,
    exhaustive: summary?.isExhaustive ?? null,
    escapes_among: summary?.measure ?? null,
    ...figureCells(summary?.overall),
    tags: run.tags.join(', '),
    note: run.note,
    ...Object.fromEntries(SETTINGS.map((key) => [`bench.${key}`, (bench[key] ?? null) as Row[string]])),
  };
}

export const blockRow = (id: string, block?: Figures & { id: string; title: string }): Row => ({
  bench: id,
  block: block?.id ?? null,
  title: block?.title ?? null,
  ...figureCells(block),
});

export const faultRow = (id: string, result?: FaultResult): Row => ({
  bench: id,
  trial: result?.index ?? null,
  fault: result?.fault.name ?? null,
  block: result?.fault.block ?? null,
  worst: result?.worst ?? null,
  worst_vector: result?.vector ?? null,
  ...counted(result?.counts),
  relative_error_peak: result?.errors.count ? result.errors.peak : null,
});
