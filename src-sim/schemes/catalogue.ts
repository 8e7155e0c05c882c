import { ecc } from './ecc/ecc.ts';
import { parity } from './parity/parity.ts';
import type { Scheme } from './scheme.ts';

/** Schemes attach in this order, so one that corrects comes before one that would only raise an alarm. */
export const SCHEMES: readonly Scheme[] = [ecc, parity];
