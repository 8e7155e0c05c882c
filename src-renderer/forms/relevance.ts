/** Which declared settings matter, given the machine in a draft. */
import type { Fields, Parameter } from '../../src-sim/declarations/parameters.ts';
import { declarationsAlong, describeValue, type FormModel, labelAlong, type Leaf } from './settings.ts';

/** Why a parameter has no effect now, such as `Core › Model is In-order`. Undefined if it has one. */
export function idleReason(machine: Fields, { when }: Parameter, model: FormModel): string | undefined {
  if (!when) return undefined;
  const chain = declarationsAlong(machine, when.path);
  const deciding = chain[chain.length - 1] as Leaf;
  const value = String(model.get(['machine', ...when.path.split('.')]) ?? deciding.default);
  // A number may have been typed with its unit.
  const isMet = (typeof when.isNot === 'number' ? parseFloat(value) : value) !== when.isNot;
  if (isMet) return chain.map((outer) => idleReason(machine, outer, model)).find(Boolean);
  return when.isNot === 0
    ? `${chain[0].label} is off`
    : `${labelAlong(chain)} is ${describeValue(deciding, when.isNot)}`;
}
