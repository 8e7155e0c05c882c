import { argus } from './argus/argus.ts';
import { clouseau } from './clouseau/clouseau.ts';
import { dcc } from './dcc/dcc.ts';
import { drsmL } from './drsm-l/drsm-l.ts';
import { drsm } from './drsm/drsm.ts';
import { dvsc } from './dvsc/dvsc.ts';
import { ecc } from './ecc/ecc.ts';
import { faultTolerantCache } from './fault-tolerant-cache/fault-tolerant-cache.ts';
import { invariantSignatures } from './invariant-signatures/invariant-signatures.ts';
import { lockstep } from './lockstep/lockstep.ts';
import { lookAhead } from './look-ahead/look-ahead.ts';
import { parallelTlr } from './parallel-tlr/parallel-tlr.ts';
import { parity } from './parity/parity.ts';
import { rebound } from './rebound/rebound.ts';
import { redac } from './redac/redac.ts';
import { reducedPrecisionChecking } from './reduced-precision-checking/reduced-precision-checking.ts';
import { reunion } from './reunion/reunion.ts';
import { revive } from './revive/revive.ts';
import { safetynet } from './safetynet/safetynet.ts';
import type { Scheme } from './scheme.ts';
import { selfCheckingMultiplier } from './self-checking-multiplier/self-checking-multiplier.ts';
import { smde } from './smde/smde.ts';
import { tcFtmp } from './tc-ftmp/tc-ftmp.ts';
import { tcsc } from './tcsc/tcsc.ts';
import { tmr } from './tmr/tmr.ts';
import { undoLog } from './undo-log/undo-log.ts';

/**
 * Schemes attach in this order. One that adds to memory or to the harts comes before those that save them.
 * Codes come after the schemes whose state they can protect, and one that corrects comes
 * before one that would only raise an alarm.
 */
export const SCHEMES: readonly Scheme[] = [
  argus,
  lockstep,
  tmr,
  reunion,
  redac,
  dcc,
  parallelTlr,
  smde,
  lookAhead,
  safetynet,
  revive,
  rebound,
  tcFtmp,
  drsmL,
  drsm,
  undoLog,
  invariantSignatures,
  clouseau,
  dvsc,
  tcsc,
  selfCheckingMultiplier,
  reducedPrecisionChecking,
  faultTolerantCache,
  ecc,
  parity,
];
