import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { nearestName } from '../../src-sim/declarations/spelling.ts';
import { isNamedBy } from '../../src-sim/experiments/campaign/targets.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { keysOf, liesWithin } from '../../src-sim/experiments/setting-paths.ts';
import type { Site } from '../../src-sim/faults/sites.ts';
import { listed } from '../../src-sim/text.ts';

const existsIn = (sites: readonly Site[], name: string): boolean =>
  sites.some((site) => isNamedBy(name, site));

/** The fault sites of a sweep. Its combinations differ in their sites, and each is struck in those that it has. */
export class SweepSites {
  private readonly byId = new Map<string, Site>();
  /** The names that some combination lacks, each with where the experiment gives it. */
  private readonly lacked = new Map<string, Problem['path']>();

  constructor(private readonly axes: string[]) {}

  /** Every site that some combination has. */
  get all(): Site[] {
    return [...this.byId.values()];
  }

  /** The experiment without the sites that its machine lacks. Sites and faults that are swept name a row, so they stay. */
  narrow(experiment: Experiment, sites: readonly Site[]): Experiment {
    for (const site of sites) if (!this.byId.has(site.id)) this.byId.set(site.id, site);
    const keeps = (name: string, isThere: boolean, ...path: Problem['path']): boolean => {
      if (!isThere && !this.lacked.has(name)) this.lacked.set(name, path);
      return isThere;
    };
    const { campaign, faults } = experiment;
    if (campaign && !this.isSwept('campaign', 'sites')) {
      const kept = campaign.sites.filter((name, i) =>
        keeps(name, existsIn(sites, name), 'campaign', 'sites', i),
      );
      return kept.length > 0 ? { ...experiment, campaign: { ...campaign, sites: kept } } : experiment;
    }
    if (this.isSwept('faults')) return experiment;
    const isThere = (name: string): boolean => sites.some(({ id }) => id === name);
    return {
      ...experiment,
      faults: faults.filter(({ site }, i) => keeps(site, isThere(site), 'faults', i, 'site')),
    };
  }

  /** One for each name that no combination has. */
  problems(): Problem[] {
    const ids = [...this.byId.keys()];
    // A scripted fault takes an id, never a pattern.
    const isUnknown = ([name, path]: [string, Problem['path']]): boolean =>
      path[0] === 'faults' ? !ids.includes(name) : !existsIn(this.all, name);
    return [...this.lacked].filter(isUnknown).map(([name, path]) => ({
      path,
      message: `this machine and its schemes have no site "${name}"; the nearest is "${nearestName(name, ids)}"`,
    }));
  }

  warnings(): Problem[] {
    if (this.lacked.size === 0) return [];
    const names = listed([...this.lacked.keys()], 'and');
    return [
      {
        path: ['sweep'],
        message: `not every combination has ${names}; a site is struck only where it exists`,
      },
    ];
  }

  private isSwept(...path: string[]): boolean {
    return this.axes.map(keysOf).some((keys) => liesWithin(keys, path) || liesWithin(path, keys));
  }
}
