/** What a campaign's settings mean on a given machine. */
import type { Problem } from '../../declarations/parameters.ts';
import { nearestName } from '../../declarations/spelling.ts';
import type { Fault } from '../../faults/fault.ts';
import type { Site } from '../../faults/sites.ts';
import { faultProblems } from '../../faults/targets.ts';
import { plural } from '../../text.ts';
import type { Simulation } from '../simulation.ts';
import { type CampaignSettings, MODEL_KEYS } from './settings.ts';

export function isNamedBy(pattern: string, { id, kind }: Site): boolean {
  if (pattern === 'all' || pattern === kind) return true;
  return pattern.endsWith('*') ? id.startsWith(pattern.slice(0, -1)) : id === pattern;
}

export function chosenSites({ sites: patterns }: CampaignSettings, sites: readonly Site[]): Site[] {
  return [...new Set(patterns.flatMap((pattern) => sites.filter((site) => isNamedBy(pattern, site))))];
}

/** A fault of the campaign's model, with its place and time still open. What is a default is left out. */
export function modelFault(settings: CampaignSettings, site: Site): Fault {
  const width = Math.min(settings.width ?? 1, site.width, site.kind === 'event' ? 32 : Infinity);
  const model = {
    ...settings,
    model: settings.model === 'flip' ? undefined : settings.model,
    width: width > 1 ? width : undefined,
  };
  const taken = MODEL_KEYS.filter((key) => model[key] !== undefined && site.settings.includes(key));
  return { site: site.id, cycle: 0, ...Object.fromEntries(taken.map((key) => [key, model[key]])) };
}

export function campaignProblems({ machine, sites }: Simulation, settings: CampaignSettings): Problem[] {
  const ids = sites.map(({ id }) => id);
  const unknown = settings.sites.flatMap((pattern, index) =>
    sites.some((site) => isNamedBy(pattern, site))
      ? []
      : {
          path: ['sites', index],
          message: `this machine and its schemes have no site "${pattern}"; the nearest is "${nearestName(pattern, ids)}"`,
        },
  );
  const absent = settings.cores.flatMap((core, index) =>
    core < machine.cores.length
      ? []
      : {
          path: ['cores', index],
          message: `there is no core ${core}; the machine has ${plural(machine.cores.length, 'core')}, numbered from 0`,
        },
  );
  const unfit = chosenSites(settings, sites).flatMap((site) =>
    faultProblems(machine, sites, { ...modelFault(settings, site), meanInterval: 1 }),
  );
  return [...unknown, ...absent, ...unfit.slice(0, 1)].map(({ path, message }) => ({
    path: ['campaign', ...path],
    message,
  }));
}
