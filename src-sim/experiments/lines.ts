/** Lines of a program's output. They stay bytes, because output need not be UTF-8 and may have 256 million lines. */

const NEWLINE = 0x0a;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** The place of the newline that ends the line, or the length. */
function endOfLine(bytes: Uint8Array, start: number): number {
  let end = start;
  while (end < bytes.length && bytes[end] !== NEWLINE) end++;
  return end;
}

/** A copy in which the lines that match are empty, so that the others keep their numbers and their exact bytes. */
export function emptyLines(bytes: Uint8Array, matches: (line: string) => boolean): Uint8Array {
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let start = 0, end; start < bytes.length; start = end + 1) {
    end = endOfLine(bytes, start);
    if (end > start && !matches(decoder.decode(bytes.subarray(start, end))))
      for (let at = start; at < end; at++) kept[length++] = bytes[at];
    if (end < bytes.length) kept[length++] = NEWLINE;
  }
  return kept.subarray(0, length);
}

export interface LineDifference {
  /** Counted from 1. */
  line: number;
  expected: Uint8Array;
  actual: Uint8Array;
}

/** The lines that differ, up to the first that only one side has. That side's line is set against an empty one. */
export function* differingLines(expected: Uint8Array, actual: Uint8Array): Generator<LineDifference> {
  for (let line = 1, left = 0, right = 0; left <= expected.length || right <= actual.length; line++) {
    const leftEnd = endOfLine(expected, left);
    const rightEnd = endOfLine(actual, right);
    const isExtra = left > expected.length || right > actual.length;
    let isSame = !isExtra && leftEnd - left === rightEnd - right;
    for (let i = 0; isSame && left + i < leftEnd; i++) isSame = expected[left + i] === actual[right + i];
    if (!isSame)
      yield { line, expected: expected.subarray(left, leftEnd), actual: actual.subarray(right, rightEnd) };
    if (isExtra) return;
    left = leftEnd + 1;
    right = rightEnd + 1;
  }
}
