import { plain } from '../../../src-sim/text.ts';
import type { Shown } from '../../charts/estimates.ts';
import type { Table } from '../../charts/table.ts';

const LONGEST_UNBROKEN = 20;

const SPELLINGS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{"}',
  '`': '\\textasciigrave{}',
  '[': '{[}',
  '*': '{*}',
  '–': '--',
  '−': '$-$',
  '≈': '$\\approx$',
  '×': '$\\times$',
  '\ufffd': '?',
};

/** Text that LaTeX sets as it stands, on one line. */
export const escaped = (text: string): string =>
  [...plain(text).replace(/\s+/g, ' ')]
    .map((letter) => SPELLINGS[letter] ?? ('#$%&_{}'.includes(letter) ? `\\${letter}` : letter))
    .join('');

const number = (text: string): string =>
  escaped(text).replace(/(\d+(?:\.\d+)?)e(-?\d+)/g, '$$$1{\\times}10^{$2}$$');

function cellOf(cell: string | Shown): string {
  if (typeof cell === 'string') return escaped(cell);
  if (!cell.range) return number(cell.text);
  return `\\begin{tabular}[c]{@{}r@{}}${number(cell.text)}\\\\{\\scriptsize ${number(cell.range)}}\\end{tabular}`;
}

/** Tables to `\input`. The warnings go in the first caption, so that dropping them is a choice. */
export function latexOf(tables: Table[], warnings: string[]): string {
  const floats = tables.map(({ title, note = '', columns, firstNumber, rows }, index) => {
    const line = (cells: (string | Shown)[]): string => `    ${cells.map(cellOf).join(' & ')} \\\\`;
    const float = columns.length > 6 ? 'table*' : 'table';
    const isLong = rows.some(([name]) => typeof name === 'string' && name.length > LONGEST_UNBROKEN);
    const alignments = columns.map((_, column) =>
      column >= firstNumber ? 'r' : column === 0 && isLong ? 'p{2.6cm}' : 'l',
    );
    return [
      `\\begin{${float}}`,
      '  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}',
      `  \\caption{${escaped([`${title}.`, note, ...(index === 0 ? warnings : [])].join(' '))}}`,
      `  \\begin{tabular}{${alignments.join('')}}`,
      '    \\toprule',
      line(columns),
      '    \\midrule',
      ...rows.map(line),
      '    \\bottomrule',
      '  \\end{tabular}',
      `\\end{${float}}`,
    ].join('\n');
  });
  return `% Needs \\usepackage{booktabs}.\n${floats.join('\n\n')}\n`;
}
