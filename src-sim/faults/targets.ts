/** Checks that a fault names something in a given machine. */
import type { Problem } from '../declarations/parameters.ts';
import { nearestName, readInteger } from '../declarations/spelling.ts';
import { InputError } from '../errors.ts';
import type { Machine } from '../machine/machine.ts';
import { grouped, hex, plural } from '../text.ts';
import { bitsOf, type Fault } from './fault.ts';
import { RESULT_SITE, type Site, storageOf } from './sites.ts';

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

/** Where in its entry a fault's bit 0 lies. */
export function firstBitOf(machine: Machine, fault: Fault): number {
  if (fault.address === undefined) return 0;
  const { holdsBytes, array } = storageOf(machine, fault.site);
  return holdsBytes ? 8 * (resolveAddress(machine, fault.address) % array.stride) : 0;
}

type Complaint = [key: keyof Fault, message: string];

function entryComplaint(machine: Machine, site: Site, { index, address }: Fault): Complaint | undefined {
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
    if (site.entries > 1) return ['site', `a fault in ${site.id} needs an index from ${range}${orAddress}`];
  } else if (index >= site.entries) {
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

function complaintAbout(machine: Machine, sites: readonly Site[], fault: Fault): Complaint | undefined {
  const site = sites.find(({ id }) => id === fault.site);
  if (!site) {
    const nearest = nearestName(
      fault.site,
      sites.map(({ id }) => id),
    );
    return ['site', `this machine and its schemes have no site "${fault.site}"; the nearest is "${nearest}"`];
  }
  const { cores } = machine.config;
  if ((fault.core ?? 0) >= cores) {
    return [
      'core',
      `there is no core ${fault.core}; the machine has ${plural(cores, 'core')}, numbered from 0`,
    ];
  }
  if (fault.unit && site !== RESULT_SITE) return ['unit', `only ${RESULT_SITE.id} takes a unit`];
  const complaint = entryComplaint(machine, site, fault);
  if (complaint) return complaint;
  const isInteger = fault.unit !== undefined && fault.unit !== 'fpu';
  const width = isInteger ? 32 : site.width - firstBitOf(machine, fault);
  const bit = bitsOf(fault).find((number) => number >= width);
  return bit === undefined ? undefined : ['bit', `there is no bit ${bit} there; use 0 to ${width - 1}`];
}

/** Paths lead from the fault. */
export function faultProblems(machine: Machine, sites: readonly Site[], fault: Fault): Problem[] {
  const complaint = complaintAbout(machine, sites, fault);
  return complaint ? [{ path: [complaint[0]], message: complaint[1] }] : [];
}
