import type { Post } from '../machine/events.ts';
import type { Machine } from '../machine/machine.ts';
import type { Fabric, LegTap } from '../memory/fabric.ts';
import { NOBODY } from '../memory/holds.ts';
import { type Leg, LEG_NAMES, Port, reviveLeg, type StoredLeg, storeLeg } from '../memory/legs.ts';
import { grouped, listed } from '../text.ts';
import { HEADER_BITS, HEADER_FIELDS } from './catalogue.ts';
import { corruptWord } from './core-faults.ts';
import { bitsOf, type Fault } from './fault.ts';
import { describeBytes } from './sites.ts';
import { describeBits, type Strike, type Strikes } from './strikes.ts';

export const DEFAULT_DELAY = 1000;
/** Lasting corruption can make messages answer each other for ever. Past this many in one cycle, they are lost. */
const MOST_AT_ONCE = 10_000;

interface Late {
  leg: StoredLeg;
  isWhole: boolean;
}

interface State {
  /** Legs that wait to be overtaken, each with a number of its own. */
  overtaken: { id: number; leg: StoredLeg }[];
  nextId: number;
  flood: { cycle: number; count: number };
}

const FIELD_NAMES: Record<keyof typeof HEADER_FIELDS, string> = {
  block: 'its address',
  requester: 'its requester',
  kind: 'its kind',
  purpose: 'its purpose',
  grant: 'the state that it grants',
  acknowledgements: 'its count of acknowledgements',
};

function fieldAt(bit: number, blockSize: number): string {
  let end = 0;
  const field = Object.entries(HEADER_FIELDS).find(([, length]) => bit < (end += length));
  // An address names a whole block, so its lowest bits carry nothing.
  if (!field || 2 ** bit < blockSize) return 'an unused part of its header';
  return FIELD_NAMES[field[0] as keyof typeof HEADER_FIELDS];
}

function corrupt(fault: Fault, leg: Leg, blockSize: number): void {
  const within = (start: number, length: number): number[] =>
    bitsOf(fault)
      .map((bit) => bit - start)
      .filter((bit) => bit >= 0 && bit < length);
  let start = 0;
  for (const [field, length] of Object.entries(HEADER_FIELDS) as [keyof typeof HEADER_FIELDS, number][]) {
    (leg[field] as number) = corruptWord(fault, leg[field], within(start, length));
    start += length;
  }
  leg.block &= -blockSize;
  for (const bit of within(HEADER_BITS, 8 * blockSize))
    leg.data[bit >> 5] = corruptWord(fault, leg.data[bit >> 5], [bit & 31]);
}

/**
 * The faults between the network and its receivers. One that names no destination strikes a whole message; one that
 * does strikes what arrives there, which for a broadcast is that cache's copy alone.
 */
export class MessageFaults implements LegTap {
  isArmed = false;
  private own: Strike[] = [];
  private readonly state: State;
  private readonly fabric: Fabric;
  private readonly postLate: Post<Late>;
  private readonly postRelease: Post<number>;

  constructor(
    private readonly machine: Machine,
    private readonly strikes: Strikes,
  ) {
    const { events } = machine.scheduler;
    const fabric = (this.fabric = machine.hierarchy.fabric);
    this.state = machine.state.data<State>('message faults', {
      overtaken: [],
      nextId: 0,
      flood: { cycle: 0, count: 0 },
    });
    const settling =
      <Payload>(handle: (payload: Payload) => void) =>
      (payload: Payload): void => {
        handle(payload);
        fabric.settle();
        machine.spinWatch.forget();
      };
    this.postLate = events.define(
      'late leg',
      settling(({ leg, isWhole }: Late) => this.forward(reviveLeg(leg), isWhole)),
      { wakes: true },
    );
    this.postRelease = events.define(
      'overtaken leg',
      settling((id: number) => this.release((held) => held.id === id, machine.now())),
      { wakes: true },
    );
    strikes.listeners.push(() => this.refresh());
    fabric.tap = this;
    machine.hierarchy.drainListeners.push(() => {
      this.postLate.cancel();
      this.postRelease.cancel();
      this.state.overtaken = [];
      this.refresh();
    });
    machine.hierarchy.nodes.forEach(
      ({ controller }) => (controller.skipsTransition = (leg) => this.isArmed && this.skips(leg)),
    );
  }

  message(leg: Leg): void {
    const { flood } = this.state;
    const { now } = this.machine.scheduler.clock;
    this.state.flood = { cycle: now, count: flood.cycle === now ? flood.count + 1 : 0 };
    if (this.state.flood.count < MOST_AT_ONCE * this.machine.cores.length) this.intercept(leg, true);
  }

  arrival(leg: Leg): void {
    this.intercept(leg, false);
  }

  signal(from: number, to: number | undefined, arrival: number): number {
    const name = `a scheme's message from node ${from} to ${to === undefined ? 'all nodes' : `node ${to}`}`;
    const applies = ({ site, core = to, leg = 'scheme', bit = 0 }: Fault): boolean =>
      site !== 'controller.skip' &&
      leg === 'scheme' &&
      core === to &&
      [bit].flat().every((one) => one < HEADER_BITS);
    const fault = this.own.find(
      (one) => applies(one.fault) && this.take(one, () => this.describe(one.fault, name)),
    )?.fault;
    if (!fault || fault.site === 'message.duplicate') return arrival;
    return /delay|reorder/.test(fault.site) ? arrival + (fault.delay ?? DEFAULT_DELAY) : Infinity;
  }

  private refresh(): void {
    const { caches, homes } = this.fabric.dead;
    this.own = this.strikes.armed.filter(({ fault }) => /^(message|controller)\./.test(fault.site));
    this.isArmed = this.own.length + this.state.overtaken.length + caches.length + homes.length > 0;
  }

  private applies({ site, core, leg: kind, bit = 0 }: Fault, leg: Leg, isWhole: boolean): boolean {
    const isBroadcast = this.fabric.isBroadcast(leg);
    if (site === 'controller.skip' || (kind !== undefined && kind !== LEG_NAMES[leg.kind])) return false;
    if (!leg.hasData && [bit].flat().some((one) => one >= HEADER_BITS)) return false;
    if (core !== undefined) return !isWhole && leg.to === core && !(isBroadcast && leg.port === Port.Home);
    // Only one destination's copy of a broadcast can go astray or out of order.
    return isWhole !== (site === 'message.misroute' || site === 'message.reorder');
  }

  private take(strike: Strike, describe: () => string): boolean {
    const { strikes } = this;
    const { now } = this.machine.scheduler.clock;
    const isHit = strikes.meets(strike, now);
    if (isHit) strikes.report(strike, now, describe);
    strikes.pass(strike);
    return isHit;
  }

  private intercept(leg: Leg, isWhole: boolean): void {
    const strike = this.own.find(
      (one) =>
        this.applies(one.fault, leg, isWhole) &&
        this.take(one, () => this.describe(one.fault, this.nameOf(leg, isWhole), leg)),
    );
    if (!strike) return this.forward(leg, isWhole);
    const { fault } = strike;
    const copy = reviveLeg(leg);
    const late = leg.time + (fault.delay ?? DEFAULT_DELAY);
    switch (fault.site) {
      case 'message.corrupt':
        corrupt(fault, copy, this.fabric.blockSize);
        return this.forward(copy, isWhole);
      case 'message.duplicate':
        this.forward(copy, isWhole);
        return this.forward(reviveLeg(leg), isWhole);
      case 'message.misroute':
        copy.to = fault.to ?? (leg.to + 1) % this.machine.cores.length;
        return this.forward(copy, isWhole);
      case 'message.delay':
        copy.time = late;
        if (isWhole || !this.fabric.isBroadcast(leg))
          this.machine.hierarchy.holds.hold(leg.block, NOBODY, late + 1);
        return this.postLate(late, { leg: storeLeg(copy), isWhole });
      case 'message.reorder':
        this.state.overtaken.push({ id: this.state.nextId, leg: storeLeg(leg) });
        this.postRelease(late, this.state.nextId++);
        return this.refresh();
    }
  }

  private forward(leg: Leg, isWhole: boolean): void {
    if (isWhole) return this.fabric.distribute(leg);
    const { to, port, time } = leg;
    if (this.fabric.dead[port === Port.Home ? 'homes' : 'caches'].includes(to)) return;
    this.fabric.deliver(leg);
    if (this.state.overtaken.length > 0)
      this.release((held) => held.leg.to === to && held.leg.port === port, time);
  }

  private release(isDue: (held: State['overtaken'][number]) => boolean, time: number): void {
    const due = this.state.overtaken.filter(isDue);
    this.state.overtaken = this.state.overtaken.filter((held) => !due.includes(held));
    this.refresh();
    for (const { leg } of due) this.forward(reviveLeg({ ...leg, time: Math.max(leg.time, time) }), false);
  }

  private skips(leg: Leg): boolean {
    const describe = (): string => `kept its state for ${this.nameOf(leg, false)}`;
    return this.own.some(
      (strike) =>
        strike.fault.site === 'controller.skip' && strike.core === leg.to && this.take(strike, describe),
    );
  }

  private nameOf(leg: Leg, isWhole: boolean): string {
    const to =
      isWhole && this.fabric.isBroadcast(leg)
        ? 'all nodes'
        : `${leg.port === Port.Home ? 'home' : 'cache'} ${leg.to}`;
    return `the ${LEG_NAMES[leg.kind]} for ${this.machine.program.executable.symbols.describe(leg.block)} from node ${leg.from} to ${to}`;
  }

  /** Says which parts of a message some bits are. */
  private placeOf(bits: number[], { block }: Leg): string {
    const { symbols } = this.machine.program.executable;
    const data = bits.filter((bit) => bit >= HEADER_BITS).map((bit) => bit - HEADER_BITS);
    const fields = bits.filter((bit) => bit < HEADER_BITS).map((bit) => fieldAt(bit, this.fabric.blockSize));
    const parts = data.length > 0 ? [`its data ${describeBytes(symbols, block >>> 0, data)}`] : [];
    return `, in ${listed([...new Set(fields), ...parts], 'and')}`;
  }

  private describe(fault: Fault, name: string, leg?: Leg): string {
    const texts: Record<string, string> = {
      'message.drop': `dropped ${name}`,
      'message.corrupt': `${describeBits(fault, bitsOf(fault))} of ${name}${leg ? this.placeOf(bitsOf(fault), leg) : ''}`,
      'message.duplicate': `duplicated ${name}`,
      'message.misroute': `misrouted ${name}`,
      'message.delay': `delayed ${name} by ${grouped(fault.delay ?? DEFAULT_DELAY)} cycles`,
      'message.reorder': `held back ${name}`,
    };
    return texts[fault.site];
  }
}
