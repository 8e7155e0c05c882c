import { type NumberParameter, period } from '../../declarations/parameters.ts';
import type { Scheme } from '../scheme.ts';

/** For a scheme that undoes work itself, and whose replicas' caches break the rules of coherence. */
export function clashOfReplicas(other: Scheme): string | false {
  if (other.isRecovery) return 'would both roll the cores back';
  if (other.isMemoryChecker) return "do not agree on coherence, which the replicas' caches are outside";
  return clashOfSupervisors(other);
}

export const clashOfSupervisors = (other: Scheme): string | false =>
  other.isSupervisor === true && 'would both take charge of every instruction';

export const watchdogParameter = (cycles: number): NumberParameter =>
  period('Watchdog', cycles, 'Cycles of silence from a partner that count as a mismatch.', {
    min: 100,
    advanced: true,
  });
