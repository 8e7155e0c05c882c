export const enum LineState {
  Invalid,
  Shared,
  Modified,
  Exclusive,
  Owned,
}

export const STATE_LETTERS = 'ISMEO';

export const isOwner = (state: LineState): boolean => state >= LineState.Modified;
export const isDirty = (state: LineState): boolean =>
  state === LineState.Modified || state === LineState.Owned;
export const isWritable = (state: LineState): boolean =>
  state === LineState.Modified || state === LineState.Exclusive;

/** A set of line states and their codes in a cache's state bits. A code that names no state acts as Invalid. */
export class Protocol {
  readonly bits: number;
  readonly hasExclusive: boolean;
  readonly hasOwned: boolean;
  readonly stateOf = new Uint8Array(8);
  readonly codeOf = new Uint8Array(STATE_LETTERS.length);

  /** `name` spells the states, such as `mesi`. They are numbered in the order I, S, M, E, O. */
  constructor(name: string) {
    const letters = [...STATE_LETTERS].filter((letter) => name.includes(letter.toLowerCase()));
    letters.forEach((letter, code) => {
      this.stateOf[code] = STATE_LETTERS.indexOf(letter);
      this.codeOf[STATE_LETTERS.indexOf(letter)] = code;
    });
    this.bits = Math.ceil(Math.log2(letters.length));
    this.hasExclusive = letters.includes('E');
    this.hasOwned = letters.includes('O');
  }
}
