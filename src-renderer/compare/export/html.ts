/** A report in one file, with no script and nothing to fetch. */
import { plain } from '../../../src-sim/text.ts';
import type { Shown } from '../../charts/estimates.ts';
import type { Table } from '../../charts/table.ts';

export interface Report {
  title: string;
  origin: string;
  warnings: string[];
  /** Before and after the pictures. */
  tables: Table[];
  appendix: Table[];
  /** `svg` is markup. Everything else in a report is text. */
  pictures: { title: string; note?: string; svg: string }[];
  runs: { title: string; facts: string; texts: Record<string, string> }[];
}

const STYLE = `
body { max-width: 1080px; margin: 32px auto; padding: 0 16px; color: #1a1f2b; font: 14px/1.45 system-ui, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 24px; margin: 0; } h2 { font-size: 16px; margin: 28px 0 0; }
p { margin: 4px 0 8px; } .note, small, th { color: #5b6477; } small { display: block; } sup { line-height: 0; }
.warning { padding: 8px 12px; border-left: 3px solid #d99400; background: #fbf3e0; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 10px; border-bottom: 1px solid #e0e3ea; text-align: left; } th { font-weight: 500; }
.number { text-align: right; white-space: nowrap; }
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(440px, 1fr)); gap: 0 24px; }
figure { margin: 0; break-inside: avoid; } svg { max-width: 100%; height: auto; }
pre { padding: 8px 12px; background: #f3f4f7; font-size: 12px; white-space: pre-wrap; }`;

const text = (words = ''): string =>
  plain(words).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
const number = (words: string): string => text(words).replace(/(?<=\d)e(-?\d+)/g, '×10<sup>$1</sup>');
const heading = (title: string, note?: string): string =>
  `<h2>${text(title)}</h2><p class="note">${text(note)}</p>`;

function tableOf({ title, note, columns, firstNumber, rows }: Table): string {
  const row = (tag: string, cells: (string | Shown)[]): string =>
    cells
      .map((cell, index) => {
        const content =
          typeof cell === 'string'
            ? text(cell)
            : `${number(cell.text)}<small>${number(cell.range ?? '')}</small>`;
        return `<${tag}${index >= firstNumber ? ' class="number"' : ''}>${content}</${tag}>`;
      })
      .join('');
  const body = rows.map((cells) => `<tr>${row('td', cells)}</tr>`).join('\n');
  return (
    heading(title, note) +
    (body && `<table><thead><tr>${row('th', columns)}</tr></thead><tbody>\n${body}</tbody></table>`)
  );
}

export function htmlOf({ title, origin, warnings, tables, appendix, pictures, runs }: Report): string {
  const folded = ([name, content]: [string, string]): string =>
    content && `<details><summary>${text(name)}</summary><pre>${text(content)}</pre></details>`;
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${text(title)}</title><style>${STYLE}</style></head><body><main>`,
    `<h1>${text(title)}</h1><p class="note">${text(origin)}</p>`,
    ...warnings.map((warning) => `<p class="warning">${text(warning)}</p>`),
    ...tables.map(tableOf),
    '<div class="pictures">',
    ...pictures.map((picture) => `<figure>${heading(picture.title, picture.note)}${picture.svg}</figure>`),
    '</div>',
    ...appendix.map(tableOf),
    ...runs.map((run) => heading(run.title, run.facts) + Object.entries(run.texts).map(folded).join('')),
    '</main></body></html>\n',
  ].join('\n');
}
