/** Naming, labelling, deleting and moving what is saved. */
import { basename } from 'node:path';
import { BUNDLE_LIMITS } from '../../db/bundle/archive.ts';
import { fold } from '../../db/search.ts';
import type { Store } from '../../db/store.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { grouped } from '../../src-sim/text.ts';
import { benchRow } from './bench-views.ts';
import { readUserFile } from './inputs.ts';
import type { Imported, ResultsApi } from './results-api.ts';
import { renamePoints } from './sweep-edits.ts';
import { runRow } from './tables.ts';
import { viewConvergence, viewSweep } from './views.ts';

type LibraryApi = Pick<
  ResultsApi,
  | 'facets'
  | 'tagRuns'
  | 'annotateRun'
  | 'labelRun'
  | 'renameRun'
  | 'deleteRuns'
  | 'restoreRuns'
  | 'deletedRuns'
  | 'exportBundle'
  | 'importBundle'
>;

const LONGEST_TAG = 40;
const LONGEST_NOTE = 10_000;
const PIECE_BYTES = 3 << 20;

function readTags(texts: string[] = []): string[] {
  const tags = texts
    .flatMap((text) => text.split(/[,\n]/))
    .map((tag) => tag.normalize().replace(/\s+/g, ' ').trim())
    .filter(Boolean);
  const long = tags.find((tag) => tag.length > LONGEST_TAG);
  if (!long) return tags;
  throw new InputError(
    `a tag has at most ${LONGEST_TAG} characters; shorten "${long.slice(0, LONGEST_TAG)}…", or put it in the note`,
  );
}

function readNote(note: string): string {
  if (note.length <= LONGEST_NOTE) return note.replace(/\r\n?/g, '\n').trim();
  throw new InputError(
    `a note has at most ${grouped(LONGEST_NOTE)} characters, and this has ${grouped(note.length)}`,
  );
}

function problemOf(read: () => unknown): string | undefined {
  try {
    return void read();
  } catch (error) {
    return messageOf(error);
  }
}

function tag(store: Store, ids: string[], { add, remove }: Parameters<ResultsApi['tagRuns']>[1]): void {
  const [added, removed] = [readTags(add), readTags(remove).map(fold)];
  const edit = (change: (tags: string[]) => string[]): void =>
    ids
      .map((start) => store.summary(start))
      .forEach(({ id, tags }) => store.listing.setTags(id, change(tags)));
  store.write(() => {
    if (removed.length > 0) edit((tags) => tags.filter((one) => !removed.includes(fold(one))));
    // A tag that is in use keeps its spelling, so that one filter finds all its runs.
    const spellings = new Map(
      [...added.toReversed(), ...store.listing.facets().tags].map((one) => [fold(one), one]),
    );
    edit((tags) => [...new Set([...tags, ...added.map((one) => spellings.get(fold(one)) ?? one)])]);
  });
}

function remove(store: Store, ids: string[]): void {
  store.write(() => {
    const runs = ids.map((id) => store.summary(id));
    const going = runs.find(({ status }) => status === 'running' || status === 'queued');
    if (going) throw new InputError(`"${going.name}" is still ${going.status}; cancel it first`);
    const part = runs.find(({ parent }) => parent);
    if (part) throw new InputError(`"${part.name}" is part of a sweep, which is deleted whole`);
    store.setDeleted(
      runs.map(({ id }) => id),
      true,
    );
  });
}

function bundleExporter(store: Store): LibraryApi['exportBundle'] {
  /** Those that are being fetched. One that is abandoned is dropped when two more have begun. */
  const made = new Map<number, Buffer>();
  let count = 0;
  return async (ids, next) => {
    if (!next) {
      if (ids.length === 0) throw new InputError('choose what to export');
      made.set(
        ++count,
        store.writeBundle(ids.map((start) => store.summary(start)).map(({ id, parent }) => parent ?? id)),
      );
      made.delete(count - 2);
    }
    const [number, from] = next ?? [count, 0];
    const bytes = made.get(number);
    if (!bytes) throw new InputError('that export has been dropped; start it again');
    const to = from + PIECE_BYTES;
    if (to >= bytes.length) made.delete(number);
    return { piece: bytes.toString('base64', from, to), next: to < bytes.length ? [number, to] : null };
  };
}

export function importBundle(store: Store, path: string, directory: string): Imported {
  return store.readBundle(readUserFile(path, directory, BUNDLE_LIMITS.file), `"${basename(path)}"`, (id) => {
    const run = store.summary(id);
    if (run.kind === 'sweep') return (viewSweep(store, id), renamePoints(store, id));
    if (run.kind === 'bench') return void benchRow(store, id);
    runRow(store, run);
    if (run.kind === 'campaign') viewConvergence(store, id);
  });
}

/** A change to many runs is announced once, by the first of them, because each announcement reloads the screens. */
export function libraryOf(store: Store, directory: string, changed: (id: string) => void): LibraryApi {
  const announce = (ids: string[]): void => ids.slice(0, 1).forEach(changed);
  return {
    facets: async () => store.listing.facets(),
    tagRuns: async (ids, change) => (tag(store, ids, change), announce(ids)),
    async annotateRun(start, note) {
      const { id } = store.summary(start);
      store.listing.setNote(id, readNote(note));
      changed(id);
    },
    async labelRun(start, { tags, note }) {
      const problems = { tags: problemOf(() => readTags([tags])), note: problemOf(() => readNote(note)) };
      if (problems.tags || problems.note) return problems;
      const { id, tags: old } = store.summary(start);
      store.write(() => {
        tag(store, [id], { remove: old, add: [tags] });
        store.listing.setNote(id, readNote(note));
      });
      changed(id);
      return {};
    },
    async renameRun(start, name) {
      if (name.trim() === '') throw new InputError('a run needs a name');
      const { id } = store.summary(start);
      store.rename(id, name.trim());
      changed(id);
    },
    deleteRuns: async (ids) => (remove(store, ids), announce(ids)),
    async restoreRuns(ids) {
      const found = ids.map((id) => store.deleted.find(id)).filter(({ length }) => length === 1);
      store.setDeleted(found.flat(), false);
      announce(ids);
    },
    deletedRuns: async (limit) => store.deleted.list(limit),
    exportBundle: bundleExporter(store),
    async importBundle(path) {
      const imported = importBundle(store, path, directory);
      announce(imported.ids);
      return imported;
    },
  };
}
