import { InputError } from '../../errors.ts';
import { InvalidExperiment } from '../experiment.ts';

/** Makes an input error a problem with the setting at a dotted path. */
export function blamed<T>(path: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof InvalidExperiment) throw error;
    throw new InvalidExperiment([{ path: path.split('.'), message: error.message }]);
  }
}
