/** What goes wrong with a library's file, in words that name it and the remedy. */
import { InputError, messageOf } from '../src-sim/errors.ts';

/** The library cannot be read or written. What it held before is as it was. */
export class LibraryError extends InputError {}

export const ANOTHER = 'choose another file with --library';

export const damaged = (file: string, cause: string): LibraryError =>
  new LibraryError(
    `the library ${file} is damaged (${cause}), and was left untouched; put a backup in its place, move it aside to begin a new one, or ${ANOTHER}`,
  );

const codeOf = (error: unknown): string => String((error as { code?: string } | undefined)?.code);

export const isDamage = (error: unknown): boolean => /^SQLITE_(CORRUPT|NOTADB)/.test(codeOf(error));

const CAUSES: [RegExp, string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)/, 'its disk is full; make room'],
  [
    /^(SQLITE_(READONLY|CANTOPEN|PERM)|EROFS|EACCES|EPERM)/,
    'it or its folder is read-only or out of reach; check the permissions',
  ],
  [/^SQLITE_BUSY/, 'another program keeps it locked; try again'],
  [/^SQLITE_IOERR/, 'its disk failed, or you are over your quota; check those'],
  [/^E(?!RR_)[A-Z]+$/, 'that is no place for a file; check the path'],
];

/** Any other error is given back as it is. */
export function explained(error: unknown, file: string): unknown {
  if (isDamage(error)) return damaged(file, messageOf(error));
  const cause = CAUSES.find(([pattern]) => pattern.test(codeOf(error)))?.[1];
  if (!cause) return error;
  return new LibraryError(
    `cannot use the library ${file} (${messageOf(error)}): ${cause}, or ${ANOTHER}. What was saved before is safe`,
  );
}

/** The same object, with each error of its methods passed through `explain`. */
export function explaining<Part extends object>(part: Part, explain: (error: unknown) => unknown): Part {
  return new Proxy(part, {
    get(target, key) {
      const member: unknown = Reflect.get(target, key);
      if (typeof member !== 'function') return member;
      return (...args: unknown[]): unknown => {
        try {
          return member.apply(target, args);
        } catch (error) {
          throw explain(error);
        }
      };
    },
  });
}
