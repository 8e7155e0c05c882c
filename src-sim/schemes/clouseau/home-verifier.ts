import type { Ports } from '../../machine/ports.ts';
import { WindowBuffer } from '../checking/window-buffer.ts';
import { type Message, MESSAGE_BYTES } from './codec.ts';
import { Reader } from './history.ts';
import { type Inform, LONGEST_INFORM } from './inform-log.ts';
import { type Settings, STATISTICS } from './settings.ts';
import { ShadowMemory } from './shadow-memory.ts';
import { Endpoint } from './tables.ts';

/** An entry of the window buffer: the sender, the number of control fields, those packed, and the payload. */
const CONTROLS_AT = 2;

/** A home's side: it sorts what it is sent by logical time, decodes it, and replays it against the shadow memory. */
export class HomeVerifier {
  readonly window: WindowBuffer;
  private readonly shadow: ShadowMemory;
  private readonly endpoint: Endpoint;
  private readonly state: { latest: number };
  private readonly incoming = new Int32Array(MESSAGE_BYTES / 4);
  private readonly incomingBytes = new Uint8Array(this.incoming.buffer);
  private readonly outgoing = new Int32Array(MESSAGE_BYTES / 4);
  private readonly reader = new Reader(new Uint8Array(this.outgoing.buffer));
  private readonly inform: Inform = {
    time: 0,
    isStore: false,
    address: 0,
    data: new Array<number>(LONGEST_INFORM).fill(0),
  };
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    settings: Settings,
    private readonly home: number,
  ) {
    this.window = new WindowBuffer(
      ports,
      home,
      { entries: settings.window, words: MESSAGE_BYTES / 4 },
      (words, time) => this.apply(words, time),
    );
    this.shadow = new ShadowMemory(ports, settings, home);
    this.endpoint = new Endpoint(ports, settings, home, 'home');
    this.state = ports.state.data(`clouseau home ${home}`, { latest: 0 });
    this.counts = ports.statistics.declare(STATISTICS);
  }

  receive(from: number, round: number, message: Message): void {
    const { incomingBytes: bytes } = this;
    const parts: Message[] = [];
    this.endpoint.codecFor(from).split(message, (part) => parts.push(part));
    for (const { time, controls, payload } of parts) {
      this.incoming.fill(0);
      bytes[0] = from;
      bytes[1] = controls.length;
      // With no increments left, a control field has four bits.
      controls.forEach((control, i) => (bytes[CONTROLS_AT + (i >> 1)] |= control << (4 * (i & 1))));
      const start = CONTROLS_AT + ((controls.length + 1) >> 1);
      for (let i = 0; i < payload.length; i++) bytes[start + i] = payload[i];
      this.window.insert(time, round, this.incoming);
    }
  }

  clear(): void {
    for (const part of [this.window, this.shadow, this.endpoint]) part.clear();
    this.state.latest = 0;
  }

  private apply(words: Int32Array, time: number): void {
    const { reader, inform, state, counts, home } = this;
    this.outgoing.set(words);
    const { bytes } = reader;
    const from = bytes[0] % this.ports.config.cores;
    const codec = this.endpoint.codecFor(from);
    counts.entries[home]++;
    if (time < state.latest) counts.late[home]++;
    state.latest = Math.max(state.latest, (inform.time = time));
    reader.at = CONTROLS_AT + ((bytes[1] + 1) >> 1);
    for (let i = 0; i < bytes[1]; i++) {
      const length = codec.decode((bytes[CONTROLS_AT + (i >> 1)] >> (4 * (i & 1))) & 15, reader, inform);
      if (reader.at > MESSAGE_BYTES)
        return this.ports.alarm(`home ${home} cannot decode a report of core ${from}`);
      this.shadow.apply(inform, length, from);
    }
  }
}
