/** The keys whose values may be infinite. Under any other key, infinity stays `null`, as scripts expect. */
const UNBOUNDED = new Set(['relativeError', 'largestRelativeError', 'relative_error']);

const { rawJSON } = JSON as typeof JSON & { rawJSON(text: string): object };

/**
 * JSON for anything that holds a result or a trial. `JSON.stringify` would write an infinite relative error as `null`,
 * which means that no number differs. This writes `1e999`: a valid number, which parsers read as infinity.
 */
export const toJson = (value: unknown, indent?: number): string =>
  JSON.stringify(
    value,
    (key, part: unknown) => (part === Infinity && UNBOUNDED.has(key) ? rawJSON('1e999') : part),
    indent,
  );
