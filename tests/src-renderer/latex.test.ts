import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { escaped, latexOf } from '../../src-renderer/compare/export/latex.ts';
import { AWKWARD } from '../support/awkward.ts';
import { byEffort, FULL } from '../support/effort.ts';
import { scratchFolders } from '../support/scratch.ts';
import { describeWith } from '../support/tools.ts';

const newFolder = scratchFolders();

it.each([
  ['λ ≥ 5 Ω', String.raw`$\lambda$ $\geq$ 5 $\Omega$`],
  ['5 \u00b5s, 2 k\u2126', String.raw`5 $\mu$s, 2 k$\Omega$`],
  ['thèse, the\u0300se', String.raw`th\`{e}se, th\`{e}se`],
  ['naïve Łoś ệ', String.raw`na\"{\i}ve \L{}o\'{s} \d{\^{e}}`],
  ['ά ≠ ≢', String.raw`$\alpha$ $\neq$ $\not\equiv$`],
  ['x² H₂ ﬁ Ａ', String.raw`x\textsuperscript{2} H\textsubscript{2} fi A`],
  ['--flag', '-{}-flag'],
  ['中', String.raw`{[}U+4E2D]\allowbreak{}`],
  ['🙂\ufe0f\u200d', String.raw`{[}U+1F642]\allowbreak{}`],
])('spells %s in LaTeX', (text, latex) => {
  expect(escaped(text)).toBe(latex.replaceAll('\\\\`', '\\`'));
});

describeWith(['pdflatex'], 'exported LaTeX', () => {
  const tableOf = (names) => ({
    title: names[0],
    columns: ['Run', 'λ'],
    firstNumber: 1,
    rows: names.map((name) => [name, { text: '2.5e-4×', range: '≈0% to −1e9' }]),
  });

  /** pdfLaTeX's errors, and the characters that it dropped. */
  function complaintsOf(body, preamble = '') {
    const cwd = newFolder({
      'body.tex': body,
      'paper.tex': String.raw`\documentclass{article}\usepackage{booktabs}${preamble}\tracinglostchars=3
        \begin{document}\listoftables\input{body}\end{document}`,
    });
    // The second pass reads the captions back from the list of tables.
    return [1, 2].flatMap(() => {
      const { stdout, status } = spawnSync('pdflatex', ['-draftmode', '-interaction=nonstopmode', 'paper'], {
        cwd,
        encoding: 'utf8',
        maxBuffer: 1 << 28,
        env: { ...process.env, TEXMFVAR: cwd },
      });
      return status === 0 ? [] : (stdout.match(/^!.*\n.*/gm) ?? [stdout]).slice(0, 5);
    });
  }

  it('compiles with any name in its cells, captions and warnings', FULL, () => {
    const names = [
      'λ = 1, Ω ≥ 2',
      'Dvořák ą ð þ đ «ß» „ș“ ǖ',
      '故障注入 ошибка خطأ 👩‍🔬',
      '\u0301x\ud800',
      AWKWARD,
      '[1]',
      '*',
    ];
    const warnings = Array.from({ length: 16 }, () => `"${'故障注入'.repeat(10)}" stopped early.`);
    const latex = latexOf([tableOf(names), ...names.map((name) => tableOf([name]))], warnings);
    expect(latex).toMatch(/^[\n -~]*$/);
    expect(latex.match(/stopped early/g)).toHaveLength(16);
    expect(complaintsOf(latex)).toEqual([]);
    expect(complaintsOf(latex, String.raw`\usepackage[T1]{fontenc}\usepackage{amsmath}`)).toEqual([]);
  });

  it('compiles with every character that has a spelling, and one that has none', FULL, () => {
    const characters = Array.from({ length: byEffort({ quick: 0x3000, soak: 0x20000 }) }, (_, code) =>
      String.fromCodePoint(code),
    );
    const spellings = new Set(characters.map((one) => escaped(one).replace(/U\+\w+/g, 'U+0')));
    expect(spellings.size).toBeGreaterThan(800);
    const lines = [...spellings].map(
      (text, place) => `\\addcontentsline{lot}{table}{${text}}${text}${text}${place % 20 ? '' : '\\par'}`,
    );
    expect(complaintsOf(lines.join('\n'))).toEqual([]);
  });
});
