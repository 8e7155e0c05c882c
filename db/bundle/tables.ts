/** The tables that a bundle carries. Each entry is JSON lines: the names of its columns, and then a row a line. */
import * as z from 'zod/mini';
import { InputError } from '../../src-sim/errors.ts';
import { decodeText, encodeText } from '../../src-sim/text.ts';
import { type Archive, Damaged, parseJson } from './archive.ts';

const ENTRY_CHARACTERS = 8 << 20;

const text = z.string();
const count = z.int().check(z.gte(0));
const id = z.string().check(z.regex(/^[\da-f]{12}$/));
const numbers = z.record(text, z.nullable(z.number()));

/** Text that is JSON with at least this shape. */
const json = (shape: z.ZodMiniType): z.ZodMiniType<string> =>
  text.check(z.refine((value) => z.safeParse(shape, parseJson(value, 'a record')).success));

const EXPERIMENT = z.object({
  machine: z.object({ cores: count }),
  workload: z.object({ args: z.array(text) }),
  schemes: z.array(z.object({ id: text })),
  faults: z.array(z.object({ site: text })),
});
const RESULT = z.object({
  outcome: text,
  output: text,
  cycles: count,
  stats: numbers,
  storage: numbers,
  faults: z.array(z.object({})),
  events: z.array(z.object({})),
});
const SAMPLING = z.object({
  census: z.object({
    period: count,
    sites: z.record(text, z.object({ live: z.number().check(z.gte(0)), overTime: z.array(z.number()) })),
  }),
  baseline: z.optional(numbers),
  ending: z.optional(z.object({ trials: count, reason: z.enum(['precision', 'budget']), failures: numbers })),
});
const SURVEYED = z.object({
  survey: z.object({ sites: z.array(z.object({})) }),
  warnings: z.array(text),
  sampling: z.optional(SAMPLING),
});
const SWEPT = z.object({
  points: z.array(z.object({})),
  invalid: z.array(z.object({})),
  warnings: z.optional(z.array(z.string())),
  overriding: z.optional(z.array(z.string())),
});
const BENCH = z.object({ bench: z.object({ circuit: text }), seed: count });
const BENCHED = z.object({
  blocks: z.array(
    z.object({ id: text, title: text, column: count, gates: count, transistors: count, from: z.array(text) }),
  ),
  facts: z.array(z.object({ label: text, value: text })),
  totals: z.record(text, z.object({ counts: numbers, errors: numbers, faults: count, exposed: count })),
});

/** In the order in which they can be inserted. */
export const TABLES = {
  runs: z.object({
    id,
    parent_id: z.nullable(id),
    kind: z.enum(['run', 'campaign', 'sweep', 'bench']),
    name: text,
    tags: text,
    note: text,
    created_at: z.iso.datetime(),
    status: z.enum(['queued', 'running', 'paused', 'done', 'cancelled', 'failed', 'interrupted']),
    simulator_version: text,
    inputs_digest: text,
    workload: text,
    cores: count,
    schemes: text,
    faults: count,
    outcome: z.nullable(text),
    cycles: z.nullable(count),
    host_seconds: z.nullable(z.number()),
    error: z.nullable(text),
    planned: z.nullable(count),
    finished: count,
    experiment: json(z.union([EXPERIMENT, BENCH])),
  }),
  inputs: z.object({ run_id: id, position: count, name: text, digest: text }),
  results: z.object({ run_id: id, result: json(RESULT) }),
  result_pieces: z.object({ run_id: id, number: count, place: text, piece: json(text) }),
  plans: z.object({ run_id: id, plan: json(z.union([SURVEYED, SWEPT, BENCHED])) }),
  trials: z.object({
    run_id: id,
    number: count,
    site: text,
    outcome: text,
    trial: json(z.object({ index: count, fault: z.object({}) })),
  }),
  tallies: z.object({ run_id: id, dimension: text, site: text, key: text, outcome: text, count }),
};

export type TableName = keyof typeof TABLES;
export type RowOf<Name extends TableName> = z.output<(typeof TABLES)[Name]>;

export const columnsOf = (table: TableName): string[] => Object.keys(TABLES[table].shape);

/** Only a result that 0.1.0 saved in one piece can be too long. */
function lineOf(row: unknown): string {
  try {
    return JSON.stringify(row);
  } catch {
    throw new InputError('a run has too much output for a bundle; run it again, and export the new run');
  }
}

/** Each row has the table's columns, in order. */
export function* entriesOf(table: TableName, rows: Iterable<unknown>): Generator<[string, Uint8Array]> {
  let [lines, length, entries] = [[] as string[], 0, 0];
  const entry = (): [string, Uint8Array] => [
    `${table}/${entries++}.jsonl`,
    encodeText([JSON.stringify(columnsOf(table)), ...lines].join('\n')),
  ];
  for (const row of rows) {
    const line = lineOf(row);
    lines.push(line);
    if ((length += line.length) < ENTRY_CHARACTERS) continue;
    yield entry();
    [lines, length] = [[], 0];
  }
  if (lines.length > 0) yield entry();
}

export function* rowsOf<Name extends TableName>(archive: Archive, table: Name): Generator<RowOf<Name>> {
  for (const [name, bytes] of archive.entriesUnder(table)) {
    const [columns, ...rows] = decodeText(bytes)
      .split('\n')
      .map((line) => parseJson(line, name));
    for (const cells of rows) {
      if (!Array.isArray(columns) || !Array.isArray(cells)) throw new Damaged(`${name} is not a table`);
      const { data, error } = z.safeParse(
        TABLES[table],
        Object.fromEntries(columns.map((column, i) => [column, cells[i]])),
      );
      if (error) throw new Damaged(`${name} has a wrong ${String(error.issues[0].path[0])}`);
      yield data as RowOf<Name>;
    }
  }
}
