import { IN_MEMORY } from '../../db/database.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table, tell } from './print.ts';
import { INTERRUPTED, onStop } from './stopping.ts';

export async function studyCommand(
  id: string,
  { json, quick = false }: CommonOptions & { quick?: boolean },
): Promise<void> {
  const study = await withLab({ library: IN_MEMORY }, (lab) => {
    // The simulator leaves Ctrl-C to us.
    onStop(() => (lab.close(), process.exit(INTERRUPTED)));
    return lab.studies.run(
      id,
      quick,
      process.stderr.isTTY ? (title) => tell(`Measuring ${title}`) : undefined,
    );
  });
  if (json) return printJson(study);
  print(`${study.title}\n${study.citation}`);
  for (const { claim, published, measured, verdict, basis, where, rule } of study.claims) {
    const rows = [
      ['  published', `${published} (${where})`],
      [`  ${basis}`, measured],
      [`  ${verdict}`, rule],
    ];
    print(`\n${claim}\n${table(rows)}`);
  }
  for (const { title, columns, rows, note } of study.tables) {
    print(`\n${title}\n${table([columns, ...rows.map((row) => row.map(String))])}`);
    if (note) print(note);
  }
}
