import {
  chosenBy,
  list,
  mapping,
  optional,
  readText,
  readWith,
  refined,
  type Schema,
} from '../../declarations/schema.ts';
import { quoted, readName, readReal } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import { between, type Fault, FAULT_MODELS } from '../../faults/fault.ts';
import { MESSAGE_NAMES } from '../../memory/legs.ts';

export const MOST_TRIALS = 100_000_000;
export const MARGINS = { least: 0.0005, most: 0.25 };
export const DEFAULT_SITES = ['core.register', 'l1d.data', 'memory'];

/** These go into each fault whose site takes them. */
export const MODEL_KEYS = ['model', 'width', 'duration', 'period', 'leg', 'delay'] as const;

export interface CampaignSettings extends Pick<Fault, (typeof MODEL_KEYS)[number] | 'meanInterval'> {
  /** Exactly one of `trials` and `margin` is present. */
  trials?: number;
  /** The half-width wanted of a share's interval, as a fraction. */
  margin?: number;
  /** Of every interval, as a fraction. */
  confidence: number;
  /** Ids, patterns such as `l1d.*`, `storage` or `all`. */
  sites: string[];
  /** All of them if empty. */
  cores: number[];
  /** In cycles from the start of what the experiment measures. Without `to` it lasts to the end of that. */
  window: { from: number; to?: number };
  /** The assumed raw error rate, in FIT for each bit. */
  rawFit: number;
}

function readAmount(written: unknown, example: string): number {
  const number = readReal(readText(written));
  if (number >= 0) return number;
  throw new InputError(`expected a number such as ${example}, found ${quoted(written)}`);
}

/** `95%` or 0.95. A bare number beyond the range is taken as a percentage. */
const share =
  (least: number, most: number, example: string) =>
  (written: unknown): number => {
    const text = readText(written).trim();
    const number = readAmount(text.replace(/\s*%$/, ''), example);
    const value = text.endsWith('%') || number > most ? Number(`${number}e-2`) : number;
    if (value >= least && value <= most) return value;
    throw new InputError(`${quoted(written)} is out of range; use ${100 * least}% to ${100 * most}%`);
  };

const SETTINGS = mapping({
  trials: optional(between(1, MOST_TRIALS)),
  margin: optional(share(MARGINS.least, MARGINS.most, '1%')),
  confidence: readWith((written = 0.95) => share(0.5, 0.9999, '95%')(written)),
  sites: readWith((written = DEFAULT_SITES) => {
    const sites = [written].flat().map((site) => readText(site).trim().toLowerCase());
    if (sites.length === 0)
      throw new InputError('choose at least one site; "faultline list sites" shows them');
    return [...new Set(sites)];
  }),
  cores: list(readWith(between(0))),
  window: mapping({ from: readWith((written = 0) => between(0)(written)), to: optional(between(1)) }),
  model: readWith((written = 'flip') => readName(written, FAULT_MODELS, 'fault model')),
  width: readWith((written = 1) => between(1, 64)(written)),
  duration: optional(between(1)),
  period: optional(between(1)),
  meanInterval: optional(between(10)),
  leg: optional((written) => readName(written, MESSAGE_NAMES, 'kind of message')),
  delay: optional(between(1, 1e9)),
  rawFit: readWith((written = 0.001) => {
    const rate = readAmount(written, '0.001');
    if (rate > 0 && rate < Infinity) return rate;
    throw new InputError('the raw rate must be above 0');
  }),
});

const CHECKED = refined(SETTINGS, (settings, complain): CampaignSettings => {
  const { trials, margin, window, period, duration = Infinity } = settings;
  if (trials !== undefined && margin !== undefined)
    complain('give a number of trials or a margin, not both', 'margin');
  if (window.from >= (window.to ?? Infinity)) complain('the window must end after it starts', 'window', 'to');
  if (period !== undefined && duration >= period)
    complain('an intermittent fault needs a duration shorter than its period', 'period');
  return {
    ...settings,
    cores: [...new Set(settings.cores)],
    trials: margin === undefined ? (trials ?? 1000) : undefined,
  };
});

export const CAMPAIGN_SCHEMA = chosenBy((written): [Schema<CampaignSettings | undefined>, unknown] => [
  written === undefined ? readWith(() => undefined) : CHECKED,
  written,
]);
