/** Checks that a fault names something in a given machine. */
import type { Problem } from '../declarations/parameters.ts';
import { nearestName, readInteger } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import type { Machine } from '../machine/machine.ts';
import { requestTopology } from '../network/topology.ts';
import { grouped, hex, listed, plural } from '../text.ts';
import { bitsOf, type Fault, isStuck } from './fault.ts';
import { type Site, storageOf } from './sites.ts';
import { netFaultsOf } from './wire-faults.ts';

export function resolveAddress(machine: Machine, written: string): number {
  const { symbols } = machine.program.executable;
  const [, name, offset = '0'] = /^([a-z_.$][\w.$]*)\s*(?:\+\s*(\S+))?$/i.exec(written) ?? [];
  const base = name ? symbols.addressOf(name) : readInteger(written);
  if (base === undefined) {
    const advice = symbols.names.length
      ? `the nearest is "${nearestName(name, symbols.names)}"`
      : 'it has no symbols';
    throw new InputError(`the program has no symbol "${name}"; ${advice}`);
  }
  const address = base + readInteger(offset);
  if (address >= 0 && address < 2 ** 32 && machine.map.contains(address)) return address;
  const regions = machine.map.regions.map(({ start, end }) => `${hex(start)} to ${hex(end - 1)}`);
  throw new InputError(`there is no memory at ${written}; it spans ${regions.join(' and ')}`);
}

/** Where a site keeps an address's byte. A data cache has the program's own code; the rest, what is fetched for it. */
export function addressIn(machine: Machine, site: string, written: string): number {
  const address = resolveAddress(machine, written);
  return /(^|\.)(l1d|victim)\./.test(site) ? address : (machine.fetchMap?.translate(address) ?? address);
}

/** The bits of its entry that a fault in storage names. */
export function storageBitsOf(machine: Machine, fault: Fault): number[] {
  const { holdsBytes, array, interleave } = storageOf(machine, fault.site);
  const byte =
    fault.address !== undefined && holdsBytes
      ? addressIn(machine, fault.site, fault.address) % array.stride
      : 0;
  return bitsOf(fault, 8 * byte, interleave);
}

type Complaint = [key: keyof Fault, message: string];

function entryComplaint(
  machine: Machine,
  site: Site,
  { index, address, meanInterval }: Fault,
): Complaint | undefined {
  const range = `0 to ${grouped(site.entries - 1)}`;
  const orAddress = site.takesAddress ? ', or an address' : '';
  if (address !== undefined) {
    if (!site.takesAddress) return ['address', `${site.id} has no addresses; give an index from ${range}`];
    if (index !== undefined) return ['address', 'give an index or an address, not both'];
    try {
      resolveAddress(machine, address);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return ['address', error.message];
    }
  } else if (index === undefined) {
    if (site.entries > 1 && !meanInterval)
      return ['site', `a fault in ${site.id} needs an index from ${range}${orAddress}`];
  } else if (index >= site.entries && site.kind !== 'event') {
    return ['index', `${site.id} has no entry ${grouped(index)}; give an index from ${range}${orAddress}`];
  } else if (site.kind === 'storage') {
    const storage = storageOf(machine, site.id);
    const block = storage.isByBlock ? storage.addressOf(index) : undefined;
    if (block === undefined || machine.map.contains(block)) return undefined;
    return [
      'index',
      `block ${grouped(index)} is at ${hex(block)}, where there is no memory; give an address instead`,
    ];
  }
  return undefined;
}

const TIMING: (keyof Fault)[] = ['site', 'cycle', 'from', 'meanInterval', 'stream'];

function settingComplaint({ config }: Machine, site: Site, fault: Fault): Complaint | undefined {
  const given = (Object.keys(fault) as (keyof Fault)[]).filter((key) => fault[key] !== undefined);
  const stray = given.find((key) => !TIMING.includes(key) && !site.settings.includes(key));
  if (stray) return [stray, `${site.id} takes no ${stray}; it takes ${listed(site.settings, 'and')}`];
  for (const key of ['core', 'to'] as const) {
    if ((fault[key] ?? 0) >= config.cores)
      return [
        key,
        `there is no core ${fault[key]}; the machine has ${plural(config.cores, 'core')}, numbered from 0`,
      ];
  }
  if (site.kind === 'storage' && fault.duration !== undefined && !isStuck(fault)) {
    return [
      'duration',
      'a stored bit flips once; for a fault that lasts, set model to stuck-at-0 or stuck-at-1',
    ];
  }
  const hasGrid = [requestTopology(config), config.network.data].some(
    (kind) => kind === 'mesh' || kind === 'torus',
  );
  if (fault.half && (config.network.switches !== 'split' || !hasGrid)) {
    return [
      'half',
      'only the split switches of a mesh or torus have halves; set machine.network.switches to split',
    ];
  }
  return undefined;
}

function bitComplaint(machine: Machine, site: Site, fault: Fault): Complaint | undefined {
  if (site.width === 0) return undefined;
  const width = fault.unit !== undefined && fault.unit !== 'fpu' ? 32 : site.width;
  const bits = site.kind === 'storage' ? storageBitsOf(machine, fault) : bitsOf(fault);
  const first = bits[0] - [fault.bit ?? 0].flat()[0];
  const beyond = bits.find((bit) => bit >= width);
  return beyond === undefined
    ? undefined
    : ['bit', `there is no bit ${beyond - first} there; use 0 to ${width - first - 1}`];
}

function netComplaint({ cores }: Machine, fault: Fault): Complaint | undefined {
  const lines = cores[0].probes.wires.find(({ declaration }) => declaration.name === fault.site)?.declaration
    .lines;
  for (const key of ['net', 'defect'] as const) {
    try {
      if (typeof lines === 'object') netFaultsOf(lines, { ...fault, defect: undefined, [key]: fault[key] });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [key, error.message];
    }
  }
  return undefined;
}

function complaintAbout(machine: Machine, sites: readonly Site[], fault: Fault): Complaint | undefined {
  const site = sites.find(({ id }) => id === fault.site);
  if (!site) {
    const nearest = nearestName(
      fault.site,
      sites.map(({ id }) => id),
    );
    return ['site', `this machine and its schemes have no site "${fault.site}"; the nearest is "${nearest}"`];
  }
  return (
    settingComplaint(machine, site, fault) ??
    entryComplaint(machine, site, fault) ??
    bitComplaint(machine, site, fault) ??
    netComplaint(machine, fault)
  );
}

/** Paths lead from the fault. */
export function faultProblems(machine: Machine, sites: readonly Site[], fault: Fault): Problem[] {
  const complaint = complaintAbout(machine, sites, fault);
  return complaint ? [{ path: [complaint[0]], message: complaint[1] }] : [];
}
