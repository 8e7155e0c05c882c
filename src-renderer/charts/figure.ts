import type { AnyChart } from './engine.ts';

/** A chart that is shown on a screen, and can be saved. */
export interface Figure {
  title: string;
  note?: string;
  height: number;
  /** Its views, of which one is shown at a time. */
  views: { label: string; make(): AnyChart }[];
}

export const titleOfView = ({ title, views }: Figure, label: string): string =>
  views.length > 1 ? `${title}: ${label}` : title;
