import type { Shown } from '../../charts/estimates.ts';
import type { Table } from '../../charts/table.ts';
import { escaped } from './latex-text.ts';

export { escaped };

const LONGEST_UNBROKEN = 20;

/** TeX measures a caption as one line, and cannot measure one of more than a few thousand characters. */
const LONGEST_CAPTION = 1500;

const number = (text: string): string =>
  escaped(text).replace(/(\d+(?:\.\d+)?)e(-?\d+)/g, '$$$1{\\times}10^{$2}$$');

function cellOf(cell: string | Shown): string {
  if (typeof cell === 'string') return escaped(cell);
  if (!cell.range) return number(cell.text);
  return `\\begin{tabular}[c]{@{}r@{}}${number(cell.text)}\\\\{\\scriptsize ${number(cell.range)}}\\end{tabular}`;
}

/** Tables to `\input`. The warnings go in the first caption, or under its table if long, so that dropping them is a choice. */
export function latexOf(tables: Table[], warnings: string[]): string {
  const floats = tables.map(({ title, note = '', columns, firstNumber, rows }, index) => {
    const line = (cells: (string | Shown)[]): string => `    ${cells.map(cellOf).join(' & ')} \\\\`;
    const float = columns.length > 6 ? 'table*' : 'table';
    const isLong = rows.some(([name]) => typeof name === 'string' && name.length > LONGEST_UNBROKEN);
    const alignments = columns.map((_, column) =>
      column >= firstNumber ? 'r' : column === 0 && isLong ? 'p{2.6cm}' : 'l',
    );
    const sentences = [`${title}.`, note, ...(index === 0 ? warnings : [])].map(escaped);
    let length = 0;
    const caption = sentences.filter((sentence) => (length += sentence.length) <= LONGEST_CAPTION);
    const overflow = sentences.slice(caption.length);
    return [
      `\\begin{${float}}`,
      '  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}',
      `  \\caption{${caption.join(' ')}}`,
      `  \\begin{tabular}{${alignments.join('')}}`,
      '    \\toprule',
      line(columns),
      '    \\midrule',
      ...rows.map(line),
      '    \\bottomrule',
      '  \\end{tabular}',
      ...(overflow.length > 0 ? [`  \\par\\smallskip\\raggedright ${overflow.join(' ')}`] : []),
      `\\end{${float}}`,
    ].join('\n');
  });
  return `% Needs \\usepackage{booktabs}.\n${floats.join('\n\n')}\n`;
}
