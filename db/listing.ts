/** Finding and labelling what is in the library. */
import type { Database } from 'better-sqlite3';
import type { RunQuery, RunSummary } from '../src-main/lab/api.ts';
import type { Facets, SortKey } from '../src-main/lab/results-api.ts';
import { readName } from '../src-sim/declarations/spelling.ts';
import { SIMULATOR_VERSION } from '../src-sim/version.ts';
import { type Searched, testOf } from './search.ts';

/** The columns that SQLite gives in another type. */
type Converted = 'schemes' | 'tags' | 'isByPrecision';
export type SummaryRow = Omit<RunSummary, Converted> & {
  schemes: string;
  tags: string;
  isByPrecision: number;
};

/** Of a row of `runs`: whether it is a campaign by precision, or a sweep of them. */
export const IS_BY_PRECISION =
  "coalesce(experiment -> '$.campaign.precision', experiment -> '$.campaign.relativePrecision') IS NOT NULL";

export const SUMMARY = `id, name, created_at AS createdAt, status, outcome, workload, cores, schemes, faults, cycles,
  kind, parent_id AS parent, planned, finished, tags, note, simulator_version AS simulatorVersion,
  (SELECT iif(json_valid(result), result ->> '$.exitCode', NULL) FROM results AS saved INDEXED BY results_exit_code
    WHERE saved.run_id = runs.id) AS exitCode,
  (SELECT count(*) FROM runs AS member WHERE member.parent_id = runs.id AND member.status = 'failed') AS failedExperiments,
  iif(experiment ->> '$.detector.kind' = 'assumed', experiment ->> '$.detector.latency', NULL) AS assumedLatency,
  ${IS_BY_PRECISION} AS isByPrecision`;

const LISTED = 'deleted_at IS NULL AND parent_id IS NULL';
const STATE = 'coalesce(outcome, status)';
/** A sweep has many protections and a bench run none, so their rows show none. */
const PROTECTION =
  "iif(kind IN ('run', 'campaign'), iif(schemes = '', 'none', replace(schemes, ' ', ' + ')), NULL)";
const WORDS = `name, workload, ${PROTECTION}, ${STATE}, kind, tags, note`;
/** The marks beside a name. They are not in the index, so they are read only for a search that may mean them. */
const MARKS = `iif(experiment ->> '$.detector.kind' = 'assumed', 'assumed detector', NULL),
  nullif(simulator_version, '${SIMULATOR_VERSION}')`;
const MAY_MEAN_MARKS = /assum|detect|\d\.\d/i;
const ORDERS: Record<SortKey, string> = {
  createdAt: 'created_at',
  name: 'name COLLATE NOCASE',
  state: STATE,
  workload: 'workload',
  cores: 'cores',
  schemes: 'schemes',
  cycles: 'cycles',
};

const split = (text: string, separator: string): string[] => text.split(separator).filter(Boolean);

export const summaryOf = <Row extends SummaryRow>(row: Row): Omit<Row, Converted> & RunSummary => ({
  ...row,
  schemes: split(row.schemes, ' '),
  tags: split(row.tags, '\n'),
  isByPrecision: row.isByPrecision === 1,
});

export class Listing {
  /** Of the search that is being made. */
  private test = testOf('');

  constructor(private readonly database: Database) {
    database.function('is_found', (id, kind, cores, cycles, faults, finished, text) =>
      Number(this.test({ id, kind, cores, cycles, faults, finished, text } as Searched)),
    );
  }

  list(query: RunQuery): { runs: RunSummary[]; total: number } {
    const { search = '', kinds, state, tag, sort = 'createdAt', isAscending, offset = 0, limit = -1 } = query;
    this.test = testOf(search);
    const words = MAY_MEAN_MARKS.test(search) ? `${WORDS}, ${MARKS}` : WORDS;
    const where = [
      LISTED,
      kinds && 'kind IN (SELECT value FROM json_each(@kinds))',
      state && `${STATE} = @state`,
      tag && 'instr(char(10) || tags || char(10), char(10) || @tag || char(10))',
      query.among && 'id IN (SELECT value FROM json_each(@among))',
      search.trim() && `is_found(id, kind, cores, cycles, faults, finished, concat_ws(' ', ${words}))`,
    ]
      .filter(Boolean)
      .join(' AND ');
    const order = ORDERS[readName(sort, Object.keys(ORDERS) as SortKey[], 'order')];
    const direction = isAscending ? 'ASC' : 'DESC';
    const found = this.database
      .prepare(
        `SELECT rowid FROM runs INDEXED BY runs_listed WHERE ${where}
         ORDER BY ${order} ${direction} NULLS LAST, created_at ${direction}, rowid ${direction}`,
      )
      .pluck();
    const row = this.database.prepare<[unknown], SummaryRow>(`SELECT ${SUMMARY} FROM runs WHERE rowid = ?`);
    return this.database.transaction(() => {
      const places = found.all({
        kinds: JSON.stringify(kinds ?? []),
        state: state ?? '',
        tag: tag ?? '',
        among: JSON.stringify(query.among ?? []),
      });
      const wanted = places.slice(offset, limit < 0 ? undefined : offset + limit);
      return { runs: wanted.flatMap((place) => row.all(place)).map(summaryOf), total: places.length };
    })();
  }

  facets(): Facets {
    const distinct = (column: string): string[] =>
      this.database
        .prepare<[], string>(
          `SELECT DISTINCT ${column} FROM runs INDEXED BY runs_listed WHERE ${LISTED} ORDER BY 1`,
        )
        .pluck()
        .all();
    const tags = new Set(distinct('tags').flatMap((lines) => split(lines, '\n')));
    return { states: distinct(STATE), tags: [...tags].sort((a, b) => a.localeCompare(b)) };
  }

  setTags(id: string, tags: readonly string[]): void {
    this.database.prepare('UPDATE runs SET tags = ? WHERE id = ?').run(tags.join('\n'), id);
  }

  setNote(id: string, note: string): void {
    this.database.prepare('UPDATE runs SET note = ? WHERE id = ?').run(note, id);
  }
}
