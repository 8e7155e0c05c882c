/** How far the numbers in a wrong output are from those of the fault-free run. */

/** What a relative error was divided by. Faultline 0.1.0 saved no basis, and took the larger of the two numbers. */
export type ErrorBasis = 'fault-free' | 'larger';

const NUMBER = /(?<![\w.])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?!\w)|(?<!\w)-?(?:nan|inf(?:inity)?)(?!\w)/gi;

/** C prints infinity as `inf`, which `Number` does not read. */
const valueOf = (text: string): number => Number(text.replace(/inf(inity)?/i, 'Infinity'));

/** The difference over the fault-free value. It is infinite if that value is 0, or if either number is not finite. */
function relativeError(expected: string, actual: string): number {
  const [right, wrong] = [valueOf(expected), valueOf(actual)];
  if (right === wrong || Object.is(right, wrong)) return 0;
  if (!Number.isFinite(right) || !Number.isFinite(wrong)) return Infinity;
  // The difference of two huge numbers can overflow where their quotient does not.
  return Math.abs(Number.isFinite(wrong - right) ? (wrong - right) / right : wrong / right - 1);
}

/** Over the numbers in the same places of the same lines. Lines with different counts of numbers are passed over. */
export function largestRelativeError(expected: readonly string[], actual: readonly string[]): number {
  let largest = 0;
  expected.forEach((line, i) => {
    if (line === actual[i]) return;
    const [right, wrong] = [line, actual[i] ?? ''].map((text) => text.match(NUMBER) ?? []);
    if (right.length === wrong.length)
      right.forEach((number, k) => (largest = Math.max(largest, relativeError(number, wrong[k]))));
  });
  return largest;
}

/** The basis of a saved relative error; null if there is no error. */
export const basisOf = (
  error: number | null | undefined,
  saved: ErrorBasis | undefined,
): ErrorBasis | null => (error === null || error === undefined ? null : (saved ?? 'larger'));
