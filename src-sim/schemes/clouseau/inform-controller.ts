import type { Ports } from '../../machine/ports.ts';
import type { Reports } from '../checking/reports.ts';
import { type Message, sizeOf } from './codec.ts';
import { combine, fold, type Inform, LONGEST_INFORM } from './inform-log.ts';
import { bitsOf, type Settings, STATISTICS } from './settings.ts';
import { Endpoint } from './tables.ts';

export interface Sent {
  round: number;
  message: Message;
}

interface Log {
  informs: Inform[];
  /** Those before this place precede a request for their block, and take no more merging. */
  first: number;
}

interface State {
  /** For each home. */
  logs: Log[];
  /** The time of the oldest Inform. */
  oldest: number;
  /** When each of the last messages arrives. */
  arrivals: number[];
}

const LOG_INFORMS = 16;
/** A core stalls while this many of its messages have yet to arrive. */
const MOST_IN_FLIGHT = 8;

/** One core's Inform Controller: a log of its accesses for each home, which leaves as coded messages (section 4.1). */
export class InformController {
  private readonly state: State;
  private readonly endpoint: Endpoint;
  private readonly access: Inform = {
    time: 0,
    isStore: false,
    address: 0,
    data: new Array<number>(LONGEST_INFORM).fill(0),
  };
  private readonly bits: number;
  private readonly combines: boolean;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly core: number,
    private readonly link: { reports: Reports<Sent>; round(): number },
  ) {
    this.state = ports.state.data<State>(`clouseau logs ${core}`, { logs: [], oldest: 0, arrivals: [] });
    this.endpoint = new Endpoint(ports, settings, core, 'sender');
    this.bits = bitsOf(settings);
    this.combines = settings.compression === 'combining' || settings.compression === 'lossy';
    this.counts = ports.statistics.declare(STATISTICS);
    this.clear();
  }

  get isEmpty(): boolean {
    return this.state.oldest === Infinity;
  }

  /** `length` is at most `LONGEST_INFORM`. */
  record(
    time: number,
    address: number,
    bytes: Uint8Array,
    at: number,
    length: number,
    isStore: boolean,
  ): void {
    const { ports, access, state } = this;
    const home = ports.homes.placement.homeOf(address);
    const { informs, first } = state.logs[home];
    access.time = time;
    access.address = address;
    access.isStore = isStore;
    for (let i = 0; i < length; i++)
      access.data[i] = this.bits === 8 ? bytes[at + i] : fold(bytes[at + i], this.bits);
    this.counts.accesses[this.core]++;
    if (this.combines && combine(informs, first, access, length, ports.homes.memory.blockSize)) return;
    state.oldest = Math.min(state.oldest, time);
    if (informs.push({ time, isStore, address, data: access.data.slice(0, length) }) < LOG_INFORMS) return;
    this.send(home, ports.now());
    if (state.arrivals.length === MOST_IN_FLIGHT) ports.stall(state.arrivals[0] - ports.now());
  }

  /** Sends the logs that have waited long enough. */
  tick(time: number): void {
    const { state, settings } = this;
    if (time - state.oldest < settings.logTimeout) return;
    state.oldest = Infinity;
    state.logs.forEach(({ informs }, home) => {
      if (informs.length > 0 && time - informs[0].time >= settings.logTimeout)
        this.send(home, this.ports.now());
      else if (informs.length > 0) state.oldest = Math.min(state.oldest, informs[0].time);
    });
  }

  /** The core's permission for a block changes. If it is lost, what others go on to do with the block must not overtake the log. */
  separate(block: number, isLost: boolean, time: number): void {
    const { placement, memory } = this.ports.homes;
    const home = placement.homeOf(block);
    const log = this.state.logs[home];
    if (!log.informs.some(({ address }) => (address & -memory.blockSize) === block)) return;
    if (isLost) this.send(home, time);
    else log.first = log.informs.length;
  }

  send(home: number, time: number): void {
    const { state, core, counts, link } = this;
    const log = state.logs[home];
    if (log.informs.length === 0) return;
    const informs = log.informs.splice((log.first = 0));
    counts.informs[core] += informs.length;
    for (const { data } of informs) counts.inputBytes[core] += 4 + data.length;
    for (const message of this.endpoint.codecFor(home).encode(informs)) {
      const bytes = sizeOf(message.controls.length, message.payload.length);
      const arrival = link.reports.send(core, home, bytes, { round: link.round(), message }, time);
      counts.bytes[core] += bytes;
      if (arrival < Infinity && state.arrivals.push(arrival) > MOST_IN_FLIGHT) state.arrivals.shift();
    }
  }

  sendAll(time: number): void {
    this.state.logs.forEach((_, home) => this.send(home, time));
    this.state.oldest = Infinity;
  }

  clear(): void {
    Object.assign(this.state, {
      logs: this.ports.harts.all.map((): Log => ({ informs: [], first: 0 })),
      oldest: Infinity,
      arrivals: [],
    });
    this.endpoint.clear();
  }
}
