/** What forms and messages call a campaign's settings, by their dotted paths within it. */
export const CAMPAIGN_LABELS = {
  trials: 'Trials',
  margin: 'Margin',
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

/** A fraction as a percentage that reads back as the same number: 0.002 is `0.2%`. */
export const shareAsText = (share: number): string => `${Number((100 * share).toPrecision(15))}%`;
