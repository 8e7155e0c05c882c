/** Results in the library. JavaScript has no string over 512 Mi characters, so a huge output is kept in pieces. */
import type { Database } from 'better-sqlite3';
import type { RunResult } from '../src-sim/experiments/result.ts';
import { toJson } from '../src-sim/json.ts';

/** A control character takes six in JSON and seven in a bundle, whose entries hold 500 MiB. */
const MOST_INLINE = 64 << 20;
const PIECE_LENGTH = 1 << 20;
/** What 0.1.0 shows if it imports such a result, since it passes over the pieces. */
const STAND_IN = '[This is too long for Faultline 0.1.0. Import its bundle with a later release.]';

/** A copy with `change` applied to each text that the program wrote. */
function withTexts(result: RunResult, change: (text: string, place: string) => string): RunResult {
  const outputOf = <Part extends Pick<RunResult, 'output' | 'outputBase64'>>(
    part: Part,
    name: string,
  ): Part => ({
    ...part,
    output: change(part.output, name),
    ...(part.outputBase64 !== undefined && { outputBase64: change(part.outputBase64, `${name}Base64`) }),
  });
  return {
    ...outputOf(result, 'output'),
    files: result.files.map((file, number) => ({ ...file, content: change(file.content, String(number)) })),
    ...(result.reference && { reference: outputOf(result.reference, 'reference') }),
  };
}

/** Call it inside a transaction. It does nothing if the run has been purged while its result waited. */
export function saveResult(database: Database, id: string, result: RunResult): void {
  let [length, number] = [0, 0];
  withTexts(result, (text) => ((length += text.length), text));
  database.prepare('DELETE FROM result_pieces WHERE run_id = ?').run(id);
  const insert = database.prepare('INSERT INTO result_pieces SELECT id, ?, ?, ? FROM runs WHERE id = ?');
  const moveOut = (text: string, place: string): string => {
    for (let from = 0; from < text.length; from += PIECE_LENGTH)
      insert.run(number++, place, JSON.stringify(text.slice(from, from + PIECE_LENGTH)), id);
    return text && STAND_IN;
  };
  database
    .prepare('INSERT OR REPLACE INTO results SELECT id, ? FROM runs WHERE id = ?')
    .run(toJson(length > MOST_INLINE ? withTexts(result, moveOut) : result), id);
}

/** `json` is the run's row of `results`. */
export function loadResult(database: Database, id: string, json: string): RunResult {
  const result = JSON.parse(json) as RunResult;
  const texts = new Map<string, string>();
  const pieces = database.prepare<[string], [string, string]>(
    'SELECT place, piece FROM result_pieces WHERE run_id = ? ORDER BY number',
  );
  for (const [place, piece] of pieces.raw().iterate(id))
    texts.set(place, (texts.get(place) ?? '') + (JSON.parse(piece) as string));
  return texts.size === 0 ? result : withTexts(result, (text, place) => texts.get(place) ?? text);
}
