import { LinearCode } from '../codes/linear-code.ts';

const weight = (value: number): number => value.toString(2).replaceAll('0', '').length;

/**
 * Hsiao's single-error-correcting, double-error-detecting code. Every column is distinct and of odd weight, lightest
 * first, and the check bits take the columns of weight one. So one flip gives a column as its syndrome, two give a
 * syndrome of even weight, and three give an odd one that may be another bit's column.
 */
export function secdedCode(dataBits: number): LinearCode {
  let checkBits = 3;
  while (2 ** (checkBits - 1) - checkBits < dataBits) checkBits++;
  const columns = Array.from({ length: 2 ** checkBits }, (_, column) => column)
    .filter((column) => weight(column) >= 3 && weight(column) % 2 === 1)
    .sort((a, b) => weight(a) - weight(b));
  return new LinearCode(checkBits, columns.slice(0, dataBits));
}

export type Diagnosis = { part: 'data' | 'check'; bit: number } | undefined;

/** The one bit that would explain a non-zero syndrome, if there is one. */
export function locateError(code: LinearCode, syndrome: number): Diagnosis {
  if (weight(syndrome) === 1) return { part: 'check', bit: Math.log2(syndrome) };
  const bit = code.columns.indexOf(syndrome);
  return bit < 0 ? undefined : { part: 'data', bit };
}
