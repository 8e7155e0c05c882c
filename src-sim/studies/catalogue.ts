import { readName } from '../declarations/spelling.ts';
import { argusStudy } from './argus/study.ts';
import { cacheStudy } from './circuits/fault-tolerant-cache.ts';
import { reducedPrecisionStudy } from './circuits/reduced-precision-checking.ts';
import { multiplierStudy } from './circuits/self-checking-multiplier.ts';
import { lookAheadStudy } from './decoupling/look-ahead.ts';
import { smdeStudy } from './decoupling/smde.ts';
import { drsmLStudy } from './recovery/drsm-l.ts';
import { reboundStudy } from './recovery/rebound.ts';
import { reviveStudy } from './recovery/revive.ts';
import { safetynetStudy } from './recovery/safetynet.ts';
import { tcFtmpStudy } from './recovery/tc-ftmp.ts';
import { dccStudy } from './redundancy/dcc.ts';
import { parallelTlrStudy } from './redundancy/parallel-tlr.ts';
import { redacStudy } from './redundancy/redac.ts';
import { reunionStudy } from './redundancy/reunion.ts';
import { scalableCoherence } from './scalable-coherence/study.ts';
import type { Study } from './study.ts';
import { clouseauStudy } from './verification/clouseau.ts';
import { dvscStudy } from './verification/dvsc.ts';
import { invariantSignaturesStudy } from './verification/invariant-signatures.ts';
import { softErrorMulticoreStudy } from './verification/soft-error-multicore.ts';

export const STUDIES: readonly Study[] = [
  scalableCoherence,
  safetynetStudy,
  reviveStudy,
  reboundStudy,
  tcFtmpStudy,
  drsmLStudy,
  argusStudy,
  invariantSignaturesStudy,
  clouseauStudy,
  dvscStudy,
  softErrorMulticoreStudy,
  reducedPrecisionStudy,
  multiplierStudy,
  cacheStudy,
  smdeStudy,
  lookAheadStudy,
  reunionStudy,
  redacStudy,
  dccStudy,
  parallelTlrStudy,
];

export function studyOf(id: unknown): Study {
  const ids = STUDIES.map((study) => study.id);
  return STUDIES[ids.indexOf(readName(id, ids, 'study'))];
}
