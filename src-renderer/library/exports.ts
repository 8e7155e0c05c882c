import type { ExportRequest } from '../../src-main/lab/api.ts';
import { lab } from '../lab.svelte.ts';
import type { Content } from '../shell/files.ts';

/** Something that can be saved, with its content by file extension. */
export interface Offer {
  title: string;
  help?: string;
  /** Ends the file's name. */
  suffix: string;
  formats: Record<string, Content>;
}

const TABLES: Record<ExportRequest['table'], Pick<Offer, 'title' | 'help'>> = {
  runs: { title: 'Summary', help: 'A row an experiment' },
  sites: { title: 'Sites', help: 'A row a site' },
  trials: { title: 'Trials', help: 'A row a trial' },
};

async function* piecesOf(request: ExportRequest): AsyncGenerator<string> {
  for (let next: number[] | null | undefined; next !== null;) {
    const piece = await lab.exportTable(request, next);
    yield piece.text;
    next = piece.next;
  }
}

export function offersOf(ids: string[], hasTrials: boolean): Offer[] {
  const tables: ExportRequest['table'][] = hasTrials ? ['runs', 'sites', 'trials'] : ['runs'];
  return tables.map((table) => ({
    ...TABLES[table],
    suffix: table,
    formats: {
      csv: () => piecesOf({ ids, table, format: 'csv' }),
      json: () => piecesOf({ ids, table, format: 'json' }),
    },
  }));
}
