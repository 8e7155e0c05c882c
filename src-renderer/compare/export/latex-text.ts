/** Any text as ASCII that pdfLaTeX sets with no package. */
import { plain } from '../../../src-sim/text.ts';
import { ACCENTS_ABOVE, ACCENTS_BELOW, SPELLINGS } from './latex-symbols.ts';

const SUPERSCRIPTS = /^[²³¹⁰ⁱ⁴-ⁿ]$/;
const SUBSCRIPTS = /^[₀-₎ₐ-ₜ]$/;

/** A letter with its marks. TeX sets one accent above a letter, so of several the innermost is kept. */
function accented(letter: string, marks: string[]): string {
  const [above, below] = [ACCENTS_ABOVE, ACCENTS_BELOW].map((accents) =>
    marks.map((mark) => accents[mark]).find(Boolean),
  );
  const capped = above ? `\\${above}{${/[ij]/.test(letter) ? `\\${letter}` : letter}}` : letter;
  return below ? `\\${below}{${capped}}` : capped;
}

/** Undefined for a character that has no spelling. */
function spellingOf(character: string): string | undefined {
  const known = SPELLINGS[character] ?? (character <= '~' && character.length === 1 ? character : undefined);
  if (known) return known;
  const [base, ...marks] = character.normalize('NFD');
  if (marks.length > 0) {
    if (/[a-z]/i.test(base)) return accented(base, marks);
    // A stroke negates a sign, so it cannot be dropped as an accent can.
    if (!marks.includes('\u0338')) return spellingOf(base);
    const sign = /^\$(.+)\$$/.exec(SPELLINGS[base] ?? '')?.[1];
    return sign && `$\\not${sign}$`;
  }
  // Such as a ligature, a raised digit or a letter of full width.
  const simpler = character.normalize('NFKC');
  if (simpler === character) return undefined;
  const parts = charactersOf(simpler).map(spellingOf);
  if (parts.includes(undefined)) return undefined;
  const text = parts.join('');
  if (SUPERSCRIPTS.test(character)) return `\\textsuperscript{${text}}`;
  return SUBSCRIPTS.test(character) ? `\\textsubscript{${text}}` : text;
}

/** Each with its combining marks. What takes no room, such as a joiner, is left out. */
const charactersOf = (text: string): string[] =>
  text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFC')
    .match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];

const codePointsOf = (character: string): string =>
  [...character]
    .map((part) => `{[}U+${part.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}]\\allowbreak{}`)
    .join('');

/** Text that LaTeX sets as it stands, on one line. A character with no glyph, as in Chinese, is written as its code point. */
export const escaped = (text: string): string =>
  charactersOf(plain(text.toWellFormed().replace(/\s+/g, ' ')))
    .map((character, place, all) =>
      // Two hyphens would be set as a dash.
      character === '-' && all[place + 1] === '-'
        ? '-{}'
        : (spellingOf(character) ?? codePointsOf(character)),
    )
    .join('');
