/** The sites that are not storage: things that happen, and parts that can die. */
import type { Wires } from '../core/wires.ts';
import type { MachineConfig } from '../machine/parameters.ts';
import { topologiesOf } from '../network/topology.ts';
import type { Fault } from './fault.ts';

/** A place where faults can strike. Every declared hardware array is one. */
export interface Site {
  id: string;
  help: string;
  /** An event site has no storage: a fault waits for the next occurrence. A component dies whole. */
  kind: 'storage' | 'event' | 'component';
  isPerCore: boolean;
  /** Whether a fault may name its entry by `address`. */
  takesAddress: boolean;
  entries: number;
  /** 0 if a fault there names no bit. */
  width: number;
  /** Over all cores. */
  bits: number;
  /** What a fault there may set, beyond its site and time. */
  settings: (keyof Fault)[];
}

export const BIT_SETTINGS: (keyof Fault)[] = ['bit', 'width', 'model'];
export const LASTING: (keyof Fault)[] = ['duration', 'period'];

/** The bits of a message, in order, before its data. */
export const HEADER_FIELDS = {
  block: 32,
  requester: 8,
  kind: 3,
  purpose: 3,
  grant: 3,
  acknowledgements: 8,
} as const;
export const HEADER_BITS = 64;

const event = (id: string, width: number, help: string, ...more: (keyof Fault)[]): Site => ({
  id,
  help,
  kind: 'event',
  isPerCore: !id.startsWith('message.'),
  takesAddress: false,
  entries: 1,
  width,
  bits: 0,
  settings: ['core', 'index', ...(width > 0 ? BIT_SETTINGS : []), ...LASTING, ...more],
});

const component = (id: string, help: string, ...more: (keyof Fault)[]): Site => ({
  ...event(id, 0, help),
  kind: 'component',
  settings: ['core', ...more],
});

const numbered = (id: string, entries: number, help: string, ...more: (keyof Fault)[]): Site => ({
  ...component(id, help),
  isPerCore: false,
  entries,
  settings: ['index', ...more],
});

export function wireSiteOf({ declaration: { name, help, lines }, width }: Wires): Site {
  return typeof lines === 'number' ? event(name, width, help) : event(name, width, help, 'net', 'defect');
}

export function otherSitesOf(config: MachineConfig, blockSize: number): Site[] {
  const topologies = topologiesOf(config);
  const links = topologies.reduce((sum, topology) => sum + topology.links.length, 0);
  const switches = Math.max(...topologies.map(({ vertices, links }) => (links.length > 0 ? vertices : 0)));
  const hasBuffer = config.consistency === 'tso';
  const forwards = hasBuffer || config.core.model !== 'in-order';
  return [
    event(
      'core.result',
      64,
      'The next result that a functional unit computes; bits from 32 on wait for a floating-point result.',
      'unit',
    ),
    event('core.instruction', 32, 'The next instruction word, between the cache and the decoder.'),
    event('core.address', 32, 'The address of the next load, store or atomic.'),
    event('core.branch', 0, 'The next conditional branch goes the wrong way.'),
    forwards &&
      event(
        'core.forwarding',
        64,
        'The next value that a store forwards to a load; bits from 32 on wait for a floating-point load.',
      ),
    hasBuffer &&
      event('store-buffer.bypass', 0, 'The next load that should be forwarded reads the cache instead.'),
    event(
      'controller.skip',
      0,
      'A cache answers the next request that should change its line, and leaves the state as it was.',
    ),
    event('message.drop', 0, 'The next message is lost.', 'leg'),
    event(
      'message.corrupt',
      HEADER_BITS + 8 * blockSize,
      `Bits of the next message: 0 to 31 its address, to ${HEADER_BITS - 1} the rest of its header, then its data.`,
      'leg',
    ),
    event('message.duplicate', 0, 'The next message arrives twice.', 'leg'),
    config.cores > 1 && event('message.misroute', 0, 'The next message goes to the wrong node.', 'leg', 'to'),
    event(
      'message.delay',
      0,
      'The next message arrives late, and requests for its block wait for it.',
      'leg',
      'delay',
    ),
    event(
      'message.reorder',
      0,
      'At one destination, the next message is overtaken by the one after it.',
      'leg',
      'delay',
    ),
    component('core.dead', 'A core stops for good; its caches still answer.'),
    component('processor.dead', "A core and its caches stop for good; the node's memory still answers."),
    component('memory.dead', 'A node loses the blocks that it is the home of, and stops answering for them.'),
    component('node.dead', 'A node loses its core, caches and memory; its switch still works.'),
    links > 0 && numbered('link.dead', links, 'A bus, or one direction of a link, carries nothing more.'),
    switches > 0 &&
      numbered(
        'switch.dead',
        switches,
        'The switches at a vertex, or one half of them, carry nothing more.',
        'half',
      ),
  ].filter((site) => site !== false);
}
