import { jsonPieces } from '../../src-sim/json.ts';
import { percent, plain } from '../../src-sim/text.ts';

export function print(text: string): void {
  process.stdout.write(`${plain(text)}\n`);
}

/** Messages go to standard error, so that standard output holds only results. */
export function tell(text: string): void {
  process.stderr.write(`${plain(text)}\n`);
}

export function printJson(value: unknown): void {
  for (const piece of jsonPieces(value, 2)) process.stdout.write(piece);
  process.stdout.write('\n');
}

export function table(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows)
    row.slice(0, -1).forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** An overhead, with its sign. */
export const change = (fraction: number | null): string =>
  fraction === null ? '-' : `${fraction < 0 ? '-' : '+'}${percent(Math.abs(fraction), 3)}`;
