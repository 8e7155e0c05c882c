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
import { MOST_TRIALS, shareAsText } from './labels.ts';

export const MARGINS = { least: 0.0005, most: 0.25 };
export const PRECISIONS = { least: 0.00001, most: 0.25 };
export const RELATIVE_PRECISIONS = { least: 0.001, most: 1 };
/** The ways to say how large a campaign is. It has exactly one of them. */
export const SIZE_KEYS = ['trials', 'margin', 'precision', 'relativePrecision'] as const;
export const DEFAULT_SITES = ['core.register', 'l1d.data', 'memory'];

/** These go into each fault whose site takes them. */
export const MODEL_KEYS = ['model', 'width', 'duration', 'period', 'leg', 'delay'] as const;

export interface CampaignSettings extends Pick<Fault, (typeof MODEL_KEYS)[number] | 'meanInterval'> {
  /** This and `margin` share the trials equally among the sites. */
  trials?: number;
  /** The half-width wanted of a share's interval, as a fraction. */
  margin?: number;
  /** Trials go on until the interval of the total share of failures has this half-width, as a fraction. */
  precision?: number;
  /** The same for the half-width over the estimate or, in a sweep, over the baseline's estimate if that is larger. */
  relativePrecision?: number;
  /** The most trials that a campaign by precision may take; `budgetOf` has the default. */
  budget?: number;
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

/** Moves the decimal point, since dividing by 100 would make 1.1% a little more than 0.011. */
function percentAsShare(percentage: number): number {
  const [digits, exponent] = percentage.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) - 2}`);
}

/** `95%` or 0.95. A bare number beyond the range is taken as a percentage. */
const share =
  (least: number, most: number, example: string) =>
  (written: unknown): number => {
    const text = readText(written).trim();
    const number = readAmount(text.replace(/\s*%$/, ''), example);
    const value = text.endsWith('%') || number > most ? percentAsShare(number) : number;
    if (value >= least && value <= most) return value;
    throw new InputError(
      `${quoted(written)} is out of range; use ${shareAsText(least)} to ${shareAsText(most)}`,
    );
  };

/** As `share`. A campaign could never reach 0, which is worth saying apart from the range. */
const precision =
  ({ least, most }: typeof PRECISIONS, example: string) =>
  (written: unknown): number => {
    // Results give a precision as ±1%, so it may be written that way.
    const text = readText(written).replace(/^\s*±\s*(?=.*%)/, '');
    if (readAmount(text.replace(/\s*%\s*$/, ''), example) === 0)
      throw new InputError(`a precision of 0 would take endless trials; give one such as ${example}`);
    return share(least, most, example)(text);
  };

const SETTINGS = mapping({
  trials: optional(between(1, MOST_TRIALS)),
  margin: optional(share(MARGINS.least, MARGINS.most, '1%')),
  precision: optional(precision(PRECISIONS, '1%')),
  relativePrecision: optional(precision(RELATIVE_PRECISIONS, '20%')),
  budget: optional(between(1, MOST_TRIALS)),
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

const SIZE_NAMES = {
  trials: 'a number of trials',
  margin: 'a margin',
  precision: 'a precision',
  relativePrecision: 'a relative precision',
};

export const isByPrecision = (settings: Partial<CampaignSettings> | undefined): boolean =>
  (settings?.precision ?? settings?.relativePrecision) !== undefined;

const CHECKED = refined(SETTINGS, (settings, complain): CampaignSettings => {
  const { window, period, duration = Infinity } = settings;
  const [size, other] = SIZE_KEYS.filter((key) => settings[key] !== undefined);
  if (other) complain(`give ${SIZE_NAMES[size]} or ${SIZE_NAMES[other]}, not both`, other);
  if (settings.budget !== undefined && !isByPrecision(settings))
    complain('a budget limits a campaign by precision; give a precision too, or remove the budget', 'budget');
  if (window.from >= (window.to ?? Infinity)) complain('the window must end after it starts', 'window', 'to');
  if (period !== undefined && duration >= period)
    complain('an intermittent fault needs a duration shorter than its period', 'period');
  return {
    ...settings,
    cores: [...new Set(settings.cores)],
    trials: size ? settings.trials : 1000,
  };
});

export const CAMPAIGN_SCHEMA = chosenBy((written): [Schema<CampaignSettings | undefined>, unknown] => [
  written === undefined ? readWith(() => undefined) : CHECKED,
  written,
]);
