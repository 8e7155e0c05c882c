export const baseName = (path: string): string => path.replace(/^.*[/\\]/, '');

/** A file that is added again takes the place of its earlier copy, whose path differs in a browser. */
export function renewed(held: string[], added: string[]): string[] {
  return [...new Set(held.map((path) => added.find((one) => baseName(one) === baseName(path)) ?? path))];
}

export const withFiles = (held: string[], added: string[]): string[] => [
  ...new Set([...renewed(held, added), ...added]),
];
