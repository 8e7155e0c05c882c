import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { ProgramInputs } from '../src-sim/program/program.ts';

export type StoredInputs = Omit<ProgramInputs, 'args'>;

export const digestOf = (bytes: Uint8Array | string): string =>
  createHash('sha256').update(bytes).digest('hex');

/** The same for the same program, arguments and inputs, wherever their files were. */
export function inputsDigest({ elf, args, stdin, files }: ProgramInputs): string {
  return digestOf(JSON.stringify([args, ...[elf, stdin, ...files.map(({ bytes }) => bytes)].map(digestOf)]));
}

export function saveInputs(
  database: Database,
  runId: string,
  { name, elf, stdin, files }: StoredInputs,
): void {
  const addBlob = database.prepare('INSERT OR IGNORE INTO blobs VALUES (?, ?)');
  const addInput = database.prepare('INSERT INTO inputs VALUES (?, ?, ?, ?)');
  [{ name, bytes: elf }, { name: '', bytes: stdin }, ...files].forEach((input, position) => {
    const digest = digestOf(input.bytes);
    addBlob.run(digest, Buffer.from(input.bytes));
    addInput.run(runId, position, input.name, digest);
  });
}

export function loadInputs(database: Database, runId: string): StoredInputs {
  const [program, stdin, ...files] = database
    .prepare<[string], { name: string; bytes: Uint8Array }>(
      'SELECT name, bytes FROM inputs JOIN blobs USING (digest) WHERE run_id = ? ORDER BY position',
    )
    .all(runId);
  return { name: program.name, elf: program.bytes, stdin: stdin.bytes, files };
}
