import { stringify } from 'csv-stringify/sync';
import type { Store } from '../../db/store.ts';
import { readName } from '../../src-sim/declarations/spelling.ts';
import { InputError } from '../../src-sim/errors.ts';
import type { SiteSummary } from '../../src-sim/experiments/campaign/summary.ts';
import type { Trial } from '../../src-sim/experiments/campaign/trial.ts';
import { basisOf } from '../../src-sim/experiments/relative-error.ts';
import { toJson } from '../../src-sim/json.ts';
import { plain } from '../../src-sim/text.ts';
import type { ExportRequest, RunSummary } from './api.ts';
import { benchRow, blockRow, faultRow, viewBench } from './bench-views.ts';
import { censusRow, censusRows, type Row, runRow, siteRow, trialRow } from './tables.ts';
import { viewCampaign, viewTrials } from './views.ts';

const PIECE = 10_000;

/** A cell that starts as a formula does is kept as text in a spreadsheet, and none can act on a terminal. */
export function csvOf(rows: Row[], columns = Object.keys(rows[0]), header = true): string {
  return stringify(rows, {
    header,
    columns,
    escape_formulas: true,
    cast: { boolean: (value) => (value ? 'TRUE' : 'FALSE'), string: plain },
  });
}

function membersOf(store: Store, ids: string[], table: ExportRequest['table']): RunSummary[] {
  const runs = ids
    .map((id) => store.summary(id))
    .flatMap((run): RunSummary[] => (run.kind === 'sweep' ? store.batches.childrenOf(run.id) : [run]));
  const single = runs.find(({ kind }) => kind === 'run');
  if (single && table !== 'runs')
    throw new InputError(
      `"${single.name}" is a run, and only campaigns have ${table}; export the table "runs"`,
    );
  if (new Set(runs.map(({ kind }) => kind === 'bench')).size > 1)
    throw new InputError(
      'bench runs have tables of their own; export them apart from the rest, or as a bundle',
    );
  if (
    table === 'census' &&
    !runs.some(({ id, kind }) => kind === 'campaign' && viewCampaign(store, id).census)
  )
    throw new InputError(
      'there is no census here; a campaign by precision takes one, if its faults are single flips in storage',
    );
  if (runs.length === 0) throw new InputError('choose what to export');
  return runs;
}

/** A run's sites or census, or its trials from number `from` on; and the row that gives the columns when there are none. */
function partsOf(
  store: Store,
  { id, kind, assumedLatency }: RunSummary,
  table: Exclude<ExportRequest['table'], 'runs'>,
  from: number,
): [Row[], Row] {
  const isSites = table === 'sites';
  if (table === 'census') return [censusRows(viewCampaign(store, id)), censusRow(id)];
  if (kind === 'bench' && isSites)
    return [(viewBench(store, id).summary?.blocks ?? []).map((block) => blockRow(id, block)), blockRow(id)];
  if (kind === 'bench')
    return [store.benches.range(id, from, PIECE).map((result) => faultRow(id, result)), faultRow(id)];
  const marked = (row: Row): Row => ({ ...row, assumed_detector_latency: assumedLatency });
  const siteRowOf = (site?: SiteSummary): Row => ({
    ...marked(siteRow(id, site)),
    live_share: site?.liveShare ?? null,
  });
  if (isSites)
    return [(viewCampaign(store, id).summary?.sites ?? []).map((site) => siteRowOf(site)), siteRowOf()];
  const rowOf = (trial: Partial<Trial>): Row => ({
    ...marked(trialRow(id, trial)),
    relative_to: basisOf(trial.relativeError, trial.relativeTo),
    weight: trial.weight ?? null,
  });
  return [viewTrials(store, id, { from, limit: PIECE }).map(rowOf), rowOf({})];
}

/** `next` is the place of the run to go on with, the number of its next trial, and the rows so far. */
export function exportPiece(
  store: Store,
  request: ExportRequest,
  next: number[] = [0, 0, 0],
): { text: string; next: number[] | null } {
  const table = readName(request.table, ['runs', 'sites', 'trials', 'census'], 'table');
  const format = readName(request.format, ['csv', 'json'], 'format');
  const runs = membersOf(store, request.ids, table);
  const [place, from, before] = next;
  const whole = (run: RunSummary): Row =>
    run.kind === 'bench' ? benchRow(store, run.id) : runRow(store, run);
  const [rows, blank] =
    table === 'runs'
      ? [runs.slice(place, place + 100).map(whole), {}]
      : partsOf(store, runs[place], table, from);
  const following =
    table === 'trials' && rows.length === PIECE
      ? [place, Number(rows[PIECE - 1].trial) + 1]
      : [place + (table === 'runs' ? rows.length : 1), 0];
  const [isFirst, isLast] = [place === 0 && from === 0, following[0] >= runs.length];
  const columns = Object.keys(rows[0] ?? blank);
  const text =
    format === 'csv'
      ? csvOf(rows, columns, isFirst)
      : `${isFirst ? '[' : ''}${rows.map((row, i) => `${before + i > 0 ? ',' : ''}\n${toJson(row)}`).join('')}${isLast ? '\n]\n' : ''}`;
  return { text, next: isLast ? null : [...following, before + rows.length] };
}
