function equalWords(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const [left, right] = [a, b].map(
    (view) => new Int32Array(view.buffer, view.byteOffset, view.byteLength / 4),
  );
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false;
  return left.length === right.length;
}

const isWords = (value: object): value is ArrayBufferView =>
  ArrayBuffer.isView(value) && value.byteLength > 64 && (value.byteOffset | value.byteLength) % 4 === 0;

/** Deep equality of plain data: primitives, arrays, typed arrays and records of them. */
export function equalData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
  if (isWords(a) && isWords(b)) return equalWords(a, b);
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
