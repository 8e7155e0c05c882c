/** Runs often share a name, so a comparison calls them A to Z, then A2 and so on. */
export function letterOf(index: number): string {
  return String.fromCharCode(65 + (index % 26)) + (index < 26 ? '' : Math.floor(index / 26) + 1);
}

/** More than this cannot be read side by side. */
export const MOST_COMPARED = 40;
