/** Words of a command that is copied from the screens, and pasted into a shell. */

const ENCODED = 'base64:';

/**
 * What cmd and PowerShell 5.1 do not both pass on unchanged between double quotes: a quotation mark of either kind,
 * PowerShell's escape and variables, cmd's variables, a line break, and a backslash before the closing quote.
 */
const UNSAFE_ON_WINDOWS = /["“”„`\p{Cc}]|\$[^\s\\\]',|)]|%[^\s%,]+%|\\$/u;

/**
 * `word` is the value of an option that `readWord` reads. Windows has two shells, and no way of quoting all text for
 * both, so there a difficult word is encoded.
 */
export function writeWord(word: string, platform = process.platform): string {
  if (/^[\w./=+-]+$/.test(word)) return word;
  if (platform !== 'win32') return `'${word.replaceAll("'", "'\\''")}'`;
  return UNSAFE_ON_WINDOWS.test(word) ? ENCODED + Buffer.from(word).toString('base64url') : `"${word}"`;
}

export function readWord(word: string): string {
  const isEncoded = word.startsWith(ENCODED) && /^[\w-]+$/.test(word.slice(ENCODED.length));
  return isEncoded ? Buffer.from(word.slice(ENCODED.length), 'base64url').toString() : word;
}
