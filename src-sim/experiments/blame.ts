import type { Problem } from '../declarations/parameters.ts';
import { InputError } from '../errors.ts';
import { InvalidExperiment } from './experiment.ts';

/** Makes an input error a problem with one setting. */
export function blame<T>(path: Problem['path'], attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof InvalidExperiment) throw error;
    throw new InvalidExperiment([{ path, message: error.message }]);
  }
}
