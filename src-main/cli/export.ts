import { createWriteStream, renameSync, rmSync, statSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { readName } from '../../src-sim/declarations/spelling.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { BYTE_ORDER_MARK } from '../../src-sim/text.ts';
import type { ExportRequest, LabApi } from '../lab/api.ts';
import { type CommonOptions, withLab } from './node-lab.ts';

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

/** An old file is replaced only by a whole new one. */
async function writeWhole(path: string, pieces: AsyncGenerator<string | Buffer>): Promise<void> {
  const isSpecial = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  const partial = isSpecial ? path : `${path}.${process.pid}.partial`;
  try {
    await pipeline(pieces, createWriteStream(partial));
    if (!isSpecial) renameSync(partial, path);
  } catch (error) {
    if (!isSpecial) rmSync(partial, { force: true });
    throw error instanceof InputError ? error : new InputError(`cannot write ${path}: ${messageOf(error)}`);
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
    if (output) return writeWhole(output, pieces);
    await pipeline(pieces, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  });
}
