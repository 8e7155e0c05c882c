/** Informs as messages (the paper's Figure 5): a header, 5-bit control fields, and then addresses and data. */
import { type History, lengthOf, putNumber, Reader } from './history.ts';
import { type Inform, LONGEST_INFORM } from './inform-log.ts';

const enum Control {
  /** The other four bits are then a step in time. */
  IsIncrement = 16,
  IsStore = 8,
  /** Without it, a byte gives the length. */
  IsOneWord = 4,
  CodingMask = 3,
}

const enum Coding {
  Raw,
  Variable,
  History,
}

export interface Message {
  /** The header's timestamp. */
  time: number;
  controls: number[];
  payload: number[];
}

export const MESSAGE_BYTES = 64;
const HEADER_BITS = 32;
const CONTROL_BITS = 5;
const LONGEST_STEP = 15;

export const headerBitsOf = (controls: number): number => HEADER_BITS + CONTROL_BITS * controls;
/** With one byte for the sequence number. */
export const sizeOf = (controls: number, payload: number): number =>
  1 + Math.ceil(headerBitsOf(controls) / 8) + payload;

/** Codes and decodes for one end of a log. `history` gives its table for addresses, 0, or for data, 1. */
export class Codec {
  private readonly words = new Int32Array(LONGEST_INFORM / 4);
  private readonly reader = new Reader([]);

  /** `bits` is what is left of each byte of data. A plain message spells everything out, the time included. */
  constructor(
    private readonly bits: number,
    private readonly isPlain: boolean,
    private readonly history: (table: number) => History,
  ) {}

  encode(informs: readonly Inform[]): Message[] {
    const messages: Message[] = [];
    let message: Message | undefined;
    let time = 0;
    for (const inform of informs) {
      const coded: number[] = [];
      const control = this.code(inform, coded);
      const steps = Math.ceil((inform.time - time) / LONGEST_STEP);
      if (
        !message ||
        steps < 0 ||
        sizeOf(message.controls.length + steps + 1, message.payload.length + coded.length) > MESSAGE_BYTES
      )
        messages.push((message = { time: (time = inform.time), controls: [], payload: [] }));
      for (; time < inform.time; time = Math.min(inform.time, time + LONGEST_STEP))
        message.controls.push(Control.IsIncrement | Math.min(inform.time - time, LONGEST_STEP));
      message.controls.push(control);
      for (const byte of coded) message.payload.push(byte);
    }
    return messages;
  }

  /** Cuts a message where its time moves on. That needs no history, as every field shows where it ends. */
  split({ time, controls, payload }: Message, take: (part: Message) => void): void {
    const reader = this.readerOf(payload);
    let first = 0;
    let from = 0;
    for (let place = 0; place <= controls.length; place++) {
      const control = place < controls.length ? controls[place] : Control.IsIncrement;
      if ((control & Control.IsIncrement) === 0) this.skip(control, reader);
      else {
        if (place > first)
          take({ time, controls: controls.slice(first, place), payload: payload.slice(from, reader.at) });
        first = place + 1;
        from = reader.at;
        time += control & LONGEST_STEP;
      }
    }
  }

  /** Decodes the next Inform of a part into `inform`, and returns its length. */
  decode(control: number, reader: Reader, inform: Inform): number {
    const { words, bits } = this;
    const length = control & Control.IsOneWord ? 4 : Math.min(reader.byte(), LONGEST_INFORM);
    const coding: Coding = control & Control.CodingMask;
    inform.isStore = (control & Control.IsStore) !== 0;
    inform.address = this.isPlain
      ? reader.byte() | (reader.byte() << 8) | (reader.byte() << 16) | (reader.byte() << 24)
      : this.history(0).take(reader);
    if (this.isPlain) reader.at += 2;
    for (let i = 0; i <= (length * bits) >> 5 && i < words.length; i++) words[i] = 0;
    if (coding === Coding.Raw)
      for (let i = 0; i < (length * bits + 7) >> 3; i++) words[i >> 2] |= reader.byte() << (8 * i);
    else
      for (let i = 0; i < (length * bits + 31) >> 5; i++)
        words[i] = coding === Coding.Variable ? reader.number() : this.history(1).take(reader);
    for (let i = 0; i < length; i++)
      inform.data[i] = (words[(i * bits) >> 5] >>> (i * bits)) & ((1 << bits) - 1);
    return length;
  }

  private readerOf(bytes: number[]): Reader {
    this.reader.bytes = bytes;
    this.reader.at = 0;
    return this.reader;
  }

  private skip(control: number, reader: Reader): void {
    const length = control & Control.IsOneWord ? 4 : reader.byte();
    if (this.isPlain) reader.at += 6;
    else reader.number();
    if ((control & Control.CodingMask) === Coding.Raw) reader.at += (length * this.bits + 7) >> 3;
    else for (let i = 0; i < (length * this.bits + 31) >> 5; i++) reader.number();
  }

  /** Leaves its bytes in `coded`, and returns its control field. */
  private code({ time, isStore, address, data }: Inform, coded: number[]): number {
    const { words, bits } = this;
    const count = (data.length * bits + 31) >> 5;
    for (let i = 0; i < count; i++) words[i] = 0;
    for (let i = 0; i < data.length; i++) words[(i * bits) >> 5] |= data[i] << (i * bits);
    if (data.length !== 4) coded.push(data.length);
    if (this.isPlain)
      for (const byte of [address, address >> 8, address >> 16, address >> 24, time, time >> 8])
        coded.push(byte & 0xff);
    else this.history(0).put(coded, address);
    const raw = (data.length * bits + 7) >> 3;
    const history = this.history(1);
    let variable = 0;
    let relative = 0;
    for (let i = 0; i < count && !this.isPlain; i++) {
      variable += lengthOf(words[i]);
      relative += history.lengthOf(words[i]);
    }
    const coding =
      this.isPlain || raw <= Math.min(variable, relative)
        ? Coding.Raw
        : variable <= relative
          ? Coding.Variable
          : Coding.History;
    if (coding === Coding.Raw) for (let i = 0; i < raw; i++) coded.push((words[i >> 2] >>> (8 * i)) & 0xff);
    for (let i = 0; i < count; i++) {
      if (coding === Coding.Variable) putNumber(coded, words[i]);
      else if (coding === Coding.History) history.put(coded, words[i]);
    }
    return coding | (isStore ? Control.IsStore : 0) | (data.length === 4 ? Control.IsOneWord : 0);
  }
}
