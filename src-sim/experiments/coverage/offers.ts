/** Puts a plan for surviving some faults into words, and into changes that a draft or a command line can take. */
import type { Remedy } from '../../declarations/parameters.ts';
import { listed } from '../../text.ts';
import { type Experiment, schemeOf, type SchemeSettings } from '../experiment.ts';
import { describeAt, keysOf, labelAt, settingAt } from '../setting-paths.ts';
import { withFix } from './fixing.ts';
import { type Plan, withSchemes } from './remedies.ts';

export interface Offer extends Remedy {
  /** The title of the scheme that it brings in, if any. */
  scheme?: string;
  /** All that it changes but the schemes, such as `sets Spares to 1 node`. Empty if there is nothing else. */
  summary: string;
}

/** More settings than these would not fit on a button. */
const MOST_NAMED = 2;

function withoutDefaults({ id, ...settings }: SchemeSettings): SchemeSettings {
  const isOwn = ([key, value]: [string, unknown]): boolean => {
    const parameter = schemeOf(id).parameters[key];
    return !('default' in parameter) || String(parameter.default) !== String(value);
  };
  return { id, ...Object.fromEntries(Object.entries(settings).filter(isOwn)) };
}

/** Of a list, it names only what is added. */
function describeSetting(before: Experiment, path: string[], value: unknown): string {
  if (!Array.isArray(value)) return `${labelAt(path)} to ${describeAt(path, value)}`;
  const added = value.filter((item) => !(settingAt(before, path) as unknown[]).includes(item));
  return `${labelAt(path)} to include ${describeAt(path, added)}`;
}

function labelOf(scheme: string | undefined, settings: string[], half: Plan['half']): string {
  if (half) return `Kill only the ${half} half${settings.length > 0 ? ', of a split switch' : ''}`;
  if (scheme) return `Use ${scheme}${settings.length > 0 ? ', with the settings that it needs' : ''}`;
  return settings.length > MOST_NAMED ? 'Make the changes that it needs' : `Set ${listed(settings, 'and')}`;
}

/** `faults` are the places of the experiment's faults that the plan is for. Undefined if that leaves nothing to change. */
export function offerOf(experiment: Experiment, plan: Plan, faults: number[] = []): Offer | undefined {
  const before = plan.schemes ? withSchemes(experiment, plan.schemes) : experiment;
  const fixes = Object.entries(plan.fix).map(([path, value]) => ({ path: keysOf(path), value }));
  const half = faults.length > 0 ? plan.half : undefined;
  const changesSchemes = plan.schemes || fixes.some(({ path }) => path[0] === 'schemes');
  const schemes = withFix(before, plan.fix).schemes.map(withoutDefaults);
  const changes = [
    ...(changesSchemes ? [{ path: ['schemes'], value: schemes }] : []),
    ...fixes.filter(({ path }) => path[0] !== 'schemes'),
    ...(half ? faults.map((place) => ({ path: ['faults', place, 'half'], value: half })) : []),
  ];
  if (changes.length === 0) return undefined;
  const scheme = plan.schemes && schemeOf(plan.schemes.at(-1)).title;
  const settings = fixes.map(({ path, value }) => describeSetting(before, path, value));
  const steps = [
    settings.length > 0 ? `sets ${listed(settings, 'and')}` : [],
    half ? `kills only the ${half} half` : [],
  ];
  return { label: labelOf(scheme, settings, half), changes, scheme, summary: steps.flat().join(', and ') };
}
