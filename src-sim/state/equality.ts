/** Deep equality of plain data: primitives, arrays, typed arrays and records of them. */
export function equalData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (ArrayBuffer.isView(a) || Array.isArray(a)) {
    const [left, right] = [a, b] as ArrayLike<unknown>[];
    if (left.length !== right.length) return false;
    for (let i = 0; i < left.length; i++)
      if (left[i] !== right[i] && !equalData(left[i], right[i])) return false;
    return true;
  }
  const [left, right] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...left, ...right }).every((key) => equalData(left[key], right[key]));
}
