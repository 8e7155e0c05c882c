import { createWriteStream, statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { readName } from '../../src-sim/declarations/spelling.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { BYTE_ORDER_MARK } from '../../src-sim/text.ts';
import type { ExportRequest, LabApi } from '../lab/api.ts';
import { WholeFile } from '../whole-file.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { INTERRUPTED, onStop } from './stopping.ts';

export interface ExportOptions extends CommonOptions {
  table?: ExportRequest['table'];
  format?: string;
  output?: string;
  bom?: boolean;
}

const BUNDLE_ENDINGS = ['.faultline', '.bundle', '.zip'];

async function* piecesOf(api: LabApi, request: ExportRequest, start: string): AsyncGenerator<string> {
  for (let next: number[] | null | undefined; next !== null;) {
    const piece = await api.exportTable(request, next);
    yield (next ? '' : start) + piece.text;
    next = piece.next;
  }
}

async function* bundleOf(api: LabApi, ids: string[]): AsyncGenerator<Buffer> {
  for (let next: number[] | null | undefined; next !== null;) {
    const answer = await api.exportBundle(ids, next);
    yield Buffer.from(answer.piece, 'base64');
    next = answer.next;
  }
}

function formatOf({ format, json, output = '' }: ExportOptions): ExportRequest['format'] | 'bundle' {
  if (format !== undefined) return readName(format, ['csv', 'json', 'bundle'], 'format');
  const ending = extname(output).toLowerCase();
  if (BUNDLE_ENDINGS.includes(ending)) return 'bundle';
  return json || ending === '.json' ? 'json' : 'csv';
}

async function writeFile(path: string, pieces: AsyncGenerator<string | Buffer>): Promise<void> {
  // A device or a pipe cannot be replaced.
  if (statSync(path, { throwIfNoEntry: false })?.isFile() === false)
    return pipeline(pieces, createWriteStream(path)).catch((error: unknown) => {
      throw error instanceof InputError ? error : new InputError(`cannot write ${path}: ${messageOf(error)}`);
    });
  // A bundle is made before its first piece comes, and until then Ctrl-C may end the process at once.
  const first = await pieces.next();
  let file: WholeFile | undefined;
  const release = onStop(() => (file?.discard(), process.exit(INTERRUPTED)));
  try {
    file = await WholeFile.begin(path);
    if (!first.done) await file.append(first.value);
    for await (const piece of pieces) await file.append(piece);
    await file.finish();
  } finally {
    file?.discard();
    release();
  }
}

export function exportCommand(ids: string[], options: ExportOptions): Promise<void> {
  return withLab(options, async ({ api }) => {
    const { output } = options;
    if (output && resolve(output) === (await api.about()).library)
      throw new InputError(`${output} is the library itself; name another file`);
    const runs = await Promise.all(ids.map((id) => api.getRun(id)));
    const table = options.table ?? (runs.every(({ kind }) => kind === 'campaign') ? 'trials' : 'runs');
    const format = formatOf(options);
    if (options.bom && format !== 'csv')
      throw new InputError('only CSV takes a byte-order mark; leave out --bom, or choose --format csv');
    if (format === 'bundle' && options.table)
      throw new InputError('a bundle holds every table; leave out --table');
    if (format === 'bundle' && !output && process.stdout.isTTY)
      throw new InputError('a bundle is not text; name a file for it, as in -o runs.faultline');
    const pieces =
      format === 'bundle'
        ? bundleOf(api, ids)
        : piecesOf(api, { ids, table, format }, options.bom ? BYTE_ORDER_MARK : '');
    if (output) return writeFile(output, pieces);
    await pipeline(pieces, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  });
}
