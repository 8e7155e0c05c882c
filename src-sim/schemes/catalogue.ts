import { argus } from './argus/argus.ts';
import { drsmL } from './drsm-l/drsm-l.ts';
import { drsm } from './drsm/drsm.ts';
import { ecc } from './ecc/ecc.ts';
import { parity } from './parity/parity.ts';
import { rebound } from './rebound/rebound.ts';
import { revive } from './revive/revive.ts';
import { safetynet } from './safetynet/safetynet.ts';
import type { Scheme } from './scheme.ts';
import { tcFtmp } from './tc-ftmp/tc-ftmp.ts';

/**
 * Schemes attach in this order. One that adds to memory or to the harts comes before those that save them.
 * Codes come after the schemes whose state they can protect, and one that corrects comes
 * before one that would only raise an alarm.
 */
export const SCHEMES: readonly Scheme[] = [
  argus,
  safetynet,
  revive,
  rebound,
  tcFtmp,
  drsmL,
  drsm,
  ecc,
  parity,
];
