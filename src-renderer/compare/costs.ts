import type { Cost } from '../../src-sim/experiments/comparison.ts';

export const COSTS: { key: Cost; label: string }[] = [
  { key: 'cycles', label: 'Run time' },
  { key: 'traffic', label: 'Traffic' },
  { key: 'storage', label: 'Storage' },
];
