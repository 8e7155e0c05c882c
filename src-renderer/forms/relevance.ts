/** Which declared settings matter, given the machine in a draft. */
import { idlenessOf } from '../../src-sim/declarations/labels.ts';
import type { Fields, Parameter } from '../../src-sim/declarations/parameters.ts';
import type { FormModel } from './settings.ts';

/** Why a parameter has no effect now, such as `Core › Model is In-order`. Undefined if it has one. */
export const idleReason = (machine: Fields, parameter: Parameter, model: FormModel): string | undefined =>
  idlenessOf(machine, parameter, (path) => model.get(['machine', ...path.split('.')]))?.reason;
