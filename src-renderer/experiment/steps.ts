import type { Problem } from '../../src-sim/declarations/parameters.ts';

/** `key` is the part of the experiment that a step edits. The last step takes all the rest. */
export const STEPS = [
  { id: 'machine', title: 'Machine', key: 'machine' },
  { id: 'program', title: 'Program', key: 'workload' },
  { id: 'protection', title: 'Protection', key: 'schemes' },
  { id: 'faults', title: 'Faults', key: 'faults' },
  { id: 'review', title: 'Review', key: undefined },
] as const;
export type Step = (typeof STEPS)[number];

export const stepOf = ({ path }: Problem): Step =>
  STEPS.find(({ key }) => key === (path[0] === 'measure' ? 'workload' : path[0])) ?? STEPS[STEPS.length - 1];
