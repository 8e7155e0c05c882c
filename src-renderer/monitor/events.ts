import type { TimelineEvent } from '../../src-sim/machine/timeline.ts';

const TONES: Record<string, string | undefined> = {
  fault: 'outcome-sdc',
  alarm: 'outcome-due',
  recovery: 'outcome-recovered',
};

/** An event takes the colour token of the outcome that it tends to bring. */
export const toneOf = ({ kind }: TimelineEvent): string => TONES[kind] ?? 'muted';
