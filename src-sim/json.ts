/** JSON for anything that holds a result or a trial. */

/** The keys whose values may be infinite. Under any other key, infinity stays `null`, as scripts expect. */
const UNBOUNDED = new Set(['relativeError', 'largestRelativeError', 'relative_error']);
const PIECE_LENGTH = 1 << 20;
/** A value, not a key, that is NUL and a number: the place of something that was set aside. */
const STAND_IN = /(?<=^|[\s:,[])"\\u0000(\d+)"(?!:)/;

function* piecesOf(text: string): Generator<string> {
  yield '"';
  for (let from = 0; from < text.length; from += PIECE_LENGTH)
    yield JSON.stringify(text.slice(from, from + PIECE_LENGTH)).slice(1, -1);
  yield '"';
}

/** The text of `toJson` in pieces, for a value whose JSON may be longer than a string can be. */
export function* jsonPieces(value: unknown, indent?: number): Generator<string> {
  const aside: Iterable<string>[] = [];
  const replace = (key: string, part: unknown): unknown => {
    if (part === Infinity && UNBOUNDED.has(key)) return `\0${aside.push(['1e999']) - 1}`;
    // A string that begins with NUL is set aside too, or it could pass for a stand-in.
    if (typeof part === 'string' && (part.length > PIECE_LENGTH || part.startsWith('\0')))
      return `\0${aside.push(piecesOf(part)) - 1}`;
    return part;
  };
  const json = JSON.stringify(value, replace, indent);
  if (aside.length === 0) return yield json;
  for (const [place, text] of json.split(STAND_IN).entries()) yield* place % 2 ? aside[Number(text)] : [text];
}

/**
 * `JSON.stringify` would write an infinite relative error as `null`, which means that no number differs. This writes
 * `1e999`: a valid number, which parsers read as infinity. `JSON.rawJSON` would do, but a cluster's Node 20 lacks it.
 */
export const toJson = (value: unknown, indent?: number): string => [...jsonPieces(value, indent)].join('');
