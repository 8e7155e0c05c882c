import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { Settings } from './settings.ts';

/** An entry is a direction, and above that bit the marker that it is only a hint for, if any. */
export const enum Outcome {
  Taken = 1,
  DontCare = 2,
  UntilFallThrough = 4,
  UntilTaken = 6,
  MarkerMask = DontCare | UntilFallThrough,
}

interface Ends {
  /** Positions count up for ever, and wrap round the array. */
  head: number;
  tail: number;
  /** Where a child's outcomes begin, and its next one goes; infinite while there is none. */
  childStart: number;
  childTail: number;
  /** The unused ends of merged parents' banks: where each begins, then where it ends. */
  gaps: number[];
}

/** The branch outcome queue, from the lead to the main core. In parallel look-ahead it is taken and freed by the bank. */
export class OutcomeQueue {
  readonly ends: Ends;
  private readonly array: DenseArray;
  private readonly times: Float64Array;
  private readonly size: number;
  private readonly bank: number;

  constructor({ state }: Ports, core: number, { boq, banks, parallel }: Settings) {
    this.size = boq;
    this.bank = parallel === 'on' ? boq / banks : 1;
    this.array = state.array({
      name: 'look-ahead.boq',
      core,
      entries: boq,
      width: 3,
      help: 'The direction and marker of each entry of the branch outcome queue.',
    });
    this.times = state.numbers(`look-ahead outcome times ${core}`, new Float64Array(boq));
    this.ends = state.data<Ends>(`look-ahead outcomes ${core}`, {
      head: 0,
      tail: 0,
      childStart: Infinity,
      childTail: Infinity,
      gaps: [],
    });
  }

  /** From the main core to the lead. */
  get length(): number {
    return this.ends.tail - this.ends.head;
  }

  /** When the oldest entry's branch commits in the lead. */
  get readyAt(): number {
    return this.times[this.ends.head % this.size];
  }

  /** Whether the lead has reached the banks of its child. */
  get isCornered(): boolean {
    return this.ends.tail >= this.ends.childStart;
  }

  hasRoom(isChild: boolean): boolean {
    return (isChild ? this.ends.childTail : this.ends.tail) < this.limit;
  }

  push(isChild: boolean, outcome: number, time: number): void {
    const entry = (isChild ? this.ends.childTail++ : this.ends.tail++) % this.size;
    this.array.tracer?.replaced(entry, 0, this.array.width);
    this.array.rawBytes[entry] = outcome;
    this.times[entry] = time;
  }

  pop(): number {
    const outcome = this.array.get(this.ends.head++ % this.size);
    this.passGaps();
    return outcome;
  }

  /** Gives a child the first bank that leaves its parent room for some entries. Returns false if that is not free. */
  openChild(entries: number): boolean {
    const start = Math.ceil((this.ends.tail + entries) / this.bank) * this.bank;
    if (start < this.limit) this.ends.childStart = this.ends.childTail = start;
    return start < this.limit;
  }

  closeChild(isMerged: boolean): void {
    const { ends } = this;
    if (isMerged) {
      ends.gaps.push(ends.tail, ends.childStart);
      ends.tail = ends.childTail;
      this.passGaps();
    }
    ends.childStart = ends.childTail = Infinity;
  }

  /** A child's banks stay. */
  empty(): void {
    this.ends.tail = this.ends.head;
    this.ends.gaps.length = 0;
  }

  private get limit(): number {
    const { head } = this.ends;
    return this.bank === 1 ? head + this.size : head - (head % this.bank) + this.size;
  }

  private passGaps(): void {
    const { ends } = this;
    while (ends.gaps.length > 0 && ends.gaps[0] === ends.head) ends.head = ends.gaps.splice(0, 2)[1];
  }
}
