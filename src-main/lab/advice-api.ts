/** The part of the lab's API that says which faults matter, and which are survived. This file holds types only. */
import type { Gap } from '../../src-sim/experiments/coverage/gaps.ts';
import type { Offer } from '../../src-sim/experiments/coverage/offers.ts';
import type { Repeat } from '../../src-sim/experiments/coverage/repeats.ts';
import type { Suggestion } from '../../src-sim/experiments/suggestion/suggestion.ts';
import type { Fault } from '../../src-sim/faults/fault.ts';
import type { Draft, DraftOptions } from './api.ts';

export type { Offer, Suggestion };

/** Faults that a run does not survive, and the changes to its experiment with which it would. */
export type GapView = Omit<Gap, 'remedy'> & { offer?: Offer };
export type RepeatView = Omit<Repeat, 'fix'> & { offer?: Offer };

export interface AdviceApi {
  /** Of a saved run: the faults that struck and that its schemes do not cover, and what each other scheme promises. */
  coverage(id: string): Promise<{ gaps: GapView[]; repeats: RepeatView[] }>;
  /** Which of some kills a run would not survive, each after the faults that the run has. A kill is one fault or several. */
  gapsIfKilled(id: string, kills: Omit<Fault, 'cycle'>[][]): Promise<GapView[]>;
  /** A line of a cache in a run that is going, whose data will be read. null if no core's cache has one. */
  suggestLine(id: string, site: string, core?: number): Promise<Suggestion | null>;
  /** A scripted fault that matters to a draft's program on its machine. null if a later request has overtaken it. */
  suggestFault(draft: Draft, options?: DraftOptions): Promise<{ fault: Fault; isProven: boolean } | null>;
}
