import type { ExportRequest } from '../../src-main/lab/api.ts';
import { lab } from '../lab.svelte.ts';
import { type Content, fileNameOf, saveFile } from '../shell/files.ts';
import { toasts } from '../shell/toasts.svelte.ts';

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
  census: { title: 'Census', help: 'Live bits over time' },
};

async function* piecesOf(request: ExportRequest): AsyncGenerator<string> {
  for (let next: number[] | null | undefined; next !== null;) {
    const piece = await lab.exportTable(request, next);
    yield piece.text;
    next = piece.next;
  }
}

async function* bundleOf(ids: string[]): AsyncGenerator<Uint8Array> {
  for (let next: number[] | null | undefined; next !== null;) {
    const answer = await lab.exportBundle(ids, next);
    yield Uint8Array.from(atob(answer.piece), (letter) => letter.charCodeAt(0));
    next = answer.next;
  }
}

/** The file is called after `title`. */
export async function save(title: string, extension: string, content: Content): Promise<void> {
  if (await saveFile(fileNameOf(title, extension), content)) toasts.show({ text: 'Exported.' });
}

export const bundleOffer = (ids: string[]): Offer => ({
  title: 'Bundle',
  help: 'Everything, for another library',
  suffix: '',
  formats: { faultline: () => bundleOf(ids) },
});

const BENCH_TABLES: typeof TABLES = {
  ...TABLES,
  sites: { title: 'Blocks', help: 'A row a block' },
  trials: { title: 'Faults', help: 'A row a fault' },
};

export function offersOf(
  ids: string[],
  { hasTrials, hasCensus, areBenches }: Record<'hasTrials' | 'hasCensus' | 'areBenches', boolean>,
): Offer[] {
  const tables: ExportRequest['table'][] = hasTrials || areBenches ? ['runs', 'sites', 'trials'] : ['runs'];
  if (hasCensus) tables.push('census');
  const offers = tables.map((table) => ({
    ...(areBenches ? BENCH_TABLES : TABLES)[table],
    suffix: table,
    formats: {
      csv: () => piecesOf({ ids, table, format: 'csv' }),
      json: () => piecesOf({ ids, table, format: 'json' }),
    },
  }));
  return [...offers, bundleOffer(ids)];
}
