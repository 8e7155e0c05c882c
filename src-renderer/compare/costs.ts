import type { Comparison } from '../../src-sim/experiments/comparison.ts';

export const COSTS: { key: keyof Comparison['overheads'][number]; label: string }[] = [
  { key: 'cycles', label: 'Run time' },
  { key: 'traffic', label: 'Traffic' },
  { key: 'storage', label: 'Storage' },
];
