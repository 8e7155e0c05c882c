import type { Fault } from '../../faults/fault.ts';
import type { Outcome } from '../outcomes.ts';
import type { ErrorBasis } from '../relative-error.ts';

export type TrialOutcome = Exclude<Outcome, 'completed'>;
export const TRIAL_OUTCOMES = [
  'masked',
  'recovered',
  'due',
  'sdc',
  'crash',
  'hang',
  'not-injected',
  'error',
] as const;

/** One faulted run of a campaign. The experiment and `index` fix all of it. */
export interface Trial {
  index: number;
  outcome: TrialOutcome;
  /** As in an experiment file. */
  fault: Fault;
  /** The cycle at which it struck. */
  struck: number | null;
  /** The function that its core was in. */
  function: string | null;
  /** Cycles from the strike to the first alarm or recovery. */
  detectionLatency: number | null;
  /** Over its recoveries, in cycles. */
  recoveryTime: number | null;
  lostWork: number | null;
  /** Of a wrong result; may be infinite. */
  relativeError: number | null;
  relativeTo?: ErrorBasis;
  followsRecovery: boolean;
  /**
   * In a campaign by precision: the share of its total's faults that it stands for. The weights of the failing trials in
   * storage add up to the share of storage faults that fail. It depends on the other trials, so it is never saved.
   */
  weight?: number;
}

/** `pruned`: the flip was never read. `converged`: the state came to equal the fault-free run's again. */
export type Settling = 'simulated' | 'converged' | 'pruned';

export interface SettledTrial {
  trial: Trial;
  settling: Settling;
  /** In a campaign by precision: the number of its round's first trial. */
  round?: number;
}

/** A trial in which nothing is known to have happened. */
export function bareTrial(index: number, outcome: TrialOutcome, fault: Fault): Trial {
  return {
    index,
    outcome,
    fault: JSON.parse(JSON.stringify(fault)) as Fault,
    struck: null,
    function: null,
    detectionLatency: null,
    recoveryTime: null,
    lostWork: null,
    relativeError: null,
    followsRecovery: false,
  };
}
