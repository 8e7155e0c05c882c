import { readName } from '../declarations/spelling.ts';
import { scalableCoherence } from './scalable-coherence/study.ts';
import type { Study } from './study.ts';

export const STUDIES: readonly Study[] = [scalableCoherence];

export function studyOf(id: unknown): Study {
  const ids = STUDIES.map((study) => study.id);
  return STUDIES[ids.indexOf(readName(id, ids, 'study'))];
}
