import type { Problem } from '../../src-sim/declarations/parameters.ts';

/** `keys` are the parts of the experiment that a step edits. The last step takes all the rest. */
export const STEPS: { id: string; title: string; keys: string[] }[] = [
  { id: 'machine', title: 'Machine', keys: ['machine', 'preset'] },
  { id: 'program', title: 'Program', keys: ['workload', 'measure'] },
  { id: 'protection', title: 'Protection', keys: ['schemes'] },
  { id: 'faults', title: 'Faults', keys: ['faults', 'campaign', 'detector', 'ignore'] },
  { id: 'review', title: 'Review', keys: [] },
];
export type Step = (typeof STEPS)[number];

export const stepOf = ({ path }: Pick<Problem, 'path'>): Step =>
  STEPS.find(({ keys }) => keys.includes(String(path[0]))) ?? STEPS[STEPS.length - 1];
