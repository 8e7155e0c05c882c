/** The names, limits and number formats of campaigns. The screens use these too. */
import { percentage } from '../../text.ts';

/** What forms and messages call a campaign's settings, by their dotted paths within it. */
export const CAMPAIGN_LABELS = {
  trials: 'Trials',
  margin: 'Margin',
  precision: 'Precision',
  relativePrecision: 'Relative precision',
  budget: 'Budget',
  confidence: 'Confidence',
  rawFit: 'Raw error rate',
  sites: 'Sites',
  cores: 'Cores',
  model: 'Model',
  width: 'Adjacent bits',
  duration: 'Duration',
  period: 'Period',
  leg: 'Kind of message',
  delay: 'Delay',
  meanInterval: 'Mean interval',
  'window.from': 'From cycle',
  'window.to': 'To cycle',
};

export const MOST_TRIALS = 100_000_000;
/** The budget of a campaign by precision that gives none, unless its precision could need more. */
export const LEAST_DEFAULT_BUDGET = 20_000;

/** The precisions that the wizard offers, as half-widths of the interval of the share of faults that fail. */
export const PRECISION_LEVELS = [
  { id: 'rough', label: 'Rough', precision: 0.03 },
  { id: 'normal', label: 'Normal', precision: 0.01 },
  { id: 'paper', label: 'For a paper', precision: 0.003 },
] as const;

/** A fraction as a percentage that reads back as the same number: 0.002 is `0.2%`. */
export const shareAsText = (share: number): string => `${Number((100 * share).toPrecision(15))}%`;

/** A share to three significant digits. */
export const shareText = (share: number): string =>
  `${percentage(100 * share, (value) => String(Number(value.toPrecision(3))))}%`;

/** Such as `4.1 to 6.25%`. */
export const intervalText = ({ low, high }: { low: number; high: number }): string =>
  `${shareText(low).slice(0, -1)} to ${shareText(high)}`;

/** Such as `±0.973%`. */
export const halfWidthText = (halfWidth: number): string => `±${shareText(halfWidth)}`;
