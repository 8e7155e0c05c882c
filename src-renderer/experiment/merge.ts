/** Carries one change over to a draft that may have been edited since. Undo is the same change in reverse. */
import type { Settings } from '../forms/settings.ts';

const isMapping = (value: unknown): value is Settings => value instanceof Object && !Array.isArray(value);

/** A typed `"16"` is the number 16, and an absent part is an empty one. */
export function isSame(one: unknown, other: unknown): boolean {
  if (!(one instanceof Object || other instanceof Object)) return String(one) === String(other);
  const [a, b] = [one ?? {}, other ?? {}] as Settings[];
  if (!(a instanceof Object && b instanceof Object)) return false;
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key], b[key]));
}

const byId = (schemes: unknown): Settings =>
  Object.fromEntries(((schemes ?? []) as Settings[]).map((scheme) => [scheme.id, scheme]));

/** Schemes go by their ids, since ticking or unticking one moves the others in the list. */
function mergedSchemes(current: unknown, from: unknown, to: unknown): Settings[] {
  const schemes = byId(current);
  carryOver(schemes, byId(from), byId(to));
  return Object.entries(schemes).map(([id, scheme]) => Object.assign(scheme as Settings, { id }));
}

function merged(current: unknown, from: unknown, to: unknown): unknown {
  if (isSame(current, from) && !(isMapping(current) && isMapping(to))) return structuredClone(to);
  const isAligned = [current, from, to].every(
    (list) => Array.isArray(list) && list.length === (current as unknown[]).length && list.every(isMapping),
  );
  if (isAligned || [current, from ?? {}, to ?? {}].every(isMapping))
    carryOver(current as Settings, (from ?? {}) as Settings, (to ?? {}) as Settings);
  return current;
}

/** Gives `target`, in place, each value that differs between `from` and `to`, unless it no longer has that of `from`. */
export function carryOver(target: Settings, from: Settings, to: Settings): void {
  for (const key of Object.keys({ ...from, ...to })) {
    if (isSame(from[key], to[key])) continue;
    const hasSchemes =
      key === 'schemes' && [target, from, to].every((one) => [one[key] ?? []].flat().every(isMapping));
    const value = (hasSchemes ? mergedSchemes : merged)(target[key], from[key], to[key]);
    if (value === undefined) delete target[key];
    else target[key] = value;
  }
}
