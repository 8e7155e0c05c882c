import type { Shown } from './estimates.ts';

/** A table as data, so that a screen, a report and LaTeX all say the same. */
export interface Table {
  title: string;
  note?: string;
  columns: string[];
  /** The columns from this one on are numbers. */
  firstNumber: number;
  rows: (string | Shown)[][];
}
