import type { Ports } from '../../machine/ports.ts';

interface InFlight<Payload> {
  arrival: number;
  from: number;
  sequence: number;
  payload: Payload;
}

/**
 * Carries caches' reports to the homes, with an 8-bit sequence number for each pair. A home takes in what has arrived
 * whenever more is sent to it, and when a round is judged.
 */
export class Reports<Payload> {
  /** For each home, in order of arrival. `latest` is infinite once one has been lost. */
  private readonly state: { inFlight: InFlight<Payload>[][]; latest: number };
  private readonly sent: Uint8Array;
  private readonly expected: Uint8Array;
  private readonly arrivals: Float64Array | undefined;

  /** Where reports are `isOrdered`, one that follows a gap raises the alarm. */
  constructor(
    private readonly ports: Ports,
    private readonly take: (home: number, from: number, payload: Payload) => void,
    isOrdered: boolean,
  ) {
    const { state, id, harts } = ports;
    const pairs = isOrdered ? harts.all.length ** 2 : 0;
    this.state = state.data(`${id} reports`, {
      inFlight: harts.all.map((): InFlight<Payload>[] => []),
      latest: 0,
    });
    this.sent = state.numbers(`${id} sequences sent`, new Uint8Array(pairs));
    this.expected = state.numbers(`${id} sequences expected`, new Uint8Array(pairs));
    this.arrivals = isOrdered ? state.numbers(`${id} arrivals`, new Float64Array(pairs)) : undefined;
  }

  /** When all that has been sent so far has arrived. */
  get latest(): number {
    return this.state.latest;
  }

  /** `bytes` is beyond the header. Returns the arrival. */
  send(from: number, home: number, bytes: number, payload: Payload, time: number): number {
    const { ports, state, arrivals } = this;
    const pair = from * state.inFlight.length + home;
    const sequence = arrivals ? this.sent[pair]++ : 0;
    let arrival = ports.network.send(from, home, bytes, time);
    if (arrivals && arrival < Infinity) arrival = arrivals[pair] = Math.max(arrival, arrivals[pair]);
    state.latest = Math.max(state.latest, arrival);
    const queue = state.inFlight[home];
    let place = queue.length;
    while (place > 0 && queue[place - 1].arrival > arrival) place--;
    if (arrival < Infinity) queue.splice(place, 0, { arrival, from, sequence, payload });
    this.deliver(home, time);
    return arrival;
  }

  deliver(home: number, time: number): void {
    const queue = this.state.inFlight[home];
    while (queue.length > 0 && queue[0].arrival <= time) {
      const [{ from, sequence, payload }] = queue.splice(0, 1);
      const pair = from * this.state.inFlight.length + home;
      if (!this.arrivals || sequence === this.expected[pair]++) this.take(home, from, payload);
      else this.ports.alarm(`home ${home} found a gap in the sequence numbers of node ${from}`);
    }
  }

  clear(): void {
    Object.assign(this.state, { inFlight: this.state.inFlight.map(() => []), latest: 0 });
    this.sent.fill(0);
    this.expected.fill(0);
  }
}
