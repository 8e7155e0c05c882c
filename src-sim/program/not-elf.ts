import { decodeText } from '../text.ts';

const NEEDS = 'Faultline runs RV32 ELF executables';

export function looksLikeSource(text: string, name: string): boolean {
  return /\.(c|cc|cpp|h|s)$/i.test(name) || /^\s*#\s*include\s*[<"]|\bmain\s*\([^)]*\)\s*\{/m.test(text);
}

/** Traces list an address or two on nearly every line. */
export function looksLikeTrace(text: string, name: string): boolean {
  const lines = text.split('\n').slice(0, 20).filter(Boolean);
  const withAddress = lines.filter((line) => /\b(0x[\da-f]{3,16}|(?=[a-f]*\d)[\da-f]{6,16})\b/i.test(line));
  return /trace|\.(trc|din)\b/i.test(name.replace(/^.*[/\\]/, '')) || withAddress.length > 0.8 * lines.length;
}

/** Finishes a sentence about a file that was offered as a program and is not an ELF file. */
export function describeNonElf(bytes: Uint8Array, name: string): string {
  const text = decodeText(bytes.subarray(0, 4096));
  if (bytes.length === 0) return `is empty; ${NEEDS}, which "faultline cc" builds from C`;
  if (looksLikeSource(text, name)) {
    return `is source code, not a program; compile it first with "faultline cc ${name} -o program.elf"`;
  }
  if (looksLikeTrace(text, name)) {
    return `looks like a trace. ${NEEDS} and does not replay traces; give it the program that was traced`;
  }
  const kind = text.startsWith('MZ') ? 'a Windows program' : 'not an ELF file';
  return `is ${kind}; ${NEEDS}, which "faultline cc" builds from C`;
}
