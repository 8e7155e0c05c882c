import type { Mapping } from '../../declarations/schema.ts';

/** The experiment in which a bench's fault strikes a core as a workload begins its work. A bridge has none. */
export function coreExperiment(
  id: string,
  settings: Mapping,
  workload: string,
  site: string,
  fault: string,
): Mapping | undefined {
  const [net, kind, ...more] = fault.split(' ');
  if (kind.endsWith('bridge')) return undefined;
  const how =
    more.length > 0
      ? { defect: [kind, ...more].join(' ') }
      : kind === 'inverted'
        ? { duration: 1e12 }
        : { model: kind };
  return {
    name: `${workload} with ${fault}`,
    preset: id,
    workload: { name: workload, size: 'test' },
    schemes: [{ id, ...settings }],
    faults: [{ site, net, ...how, cycle: 0, from: 'region' }],
  };
}
