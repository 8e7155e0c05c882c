import type { Segment } from '../../program/elf.ts';
import type { Core } from '../core.ts';
import { ProgramText } from './program-text.ts';
import { Exit, Tally, translate, type Translation } from './region-source.ts';
import { regionFrom } from './region.ts';

/** Where each part of an entry of `Translator.places` starts. */
const enum Place {
  /** The instruction's place in its region. */
  Mask = 0xff,
  Region = 8,
}

/**
 * Turns the code in which a machine spends its time into JavaScript, for cores that nothing is hooked into. That does
 * only what the interpreter's inner loop would, cycle for cycle, so none of this is state: it changes no result.
 */
export class Translator {
  /** Instructions that are interpreted from one address on before it is translated, which takes about as long. */
  patience = 40_000;
  /** After `run`: where it stopped, and what it did. */
  readonly tally = new Int32Array(Tally.Size);
  private readonly text: ProgramText;
  /** For each halfword of the text: its place if that is not negative, and else minus one minus its count so far. */
  private readonly places: Int32Array;
  private readonly translations: Translation[] = [];

  constructor(segments: readonly Segment[]) {
    this.text = new ProgramText(segments);
    this.places = new Int32Array(this.text.length / 2).fill(-1);
  }

  get regions(): number {
    return this.translations.length;
  }

  has(pc: number): boolean {
    return this.placeOf(pc) >= 0;
  }

  /** A core has interpreted so many instructions from `pc` on. */
  warm(core: Core, pc: number, instructions: number): void {
    const index = (pc - this.text.start) >>> 1;
    if (index >= this.places.length || this.places[index] >= 0) return;
    if ((this.places[index] -= instructions) < -this.patience || this.places[index] < -(1 << 30))
      this.add(core, pc, index);
  }

  /** Runs translated code from `pc` on, for as far as it goes and up to `budget` cycles. */
  run(core: Core, shortcuts: Int32Array, pc: number, budget: number): void {
    const { tally, text } = this;
    const { cache } = core.fetcher;
    tally[Tally.Pc] = pc;
    tally[Tally.Left] = budget;
    tally[Tally.Retired] = tally[Tally.BranchCycles] = tally[Tally.Hits] = 0;
    for (let at = pc, place = this.placeOf(at); place >= 0; place = this.placeOf((at = tally[Tally.Pc]))) {
      if (!text.isIn(cache, at) || (((at + 2) & (cache.line - 1)) === 0 && !text.isIn(cache, (at + 2) | 0)))
        return;
      const exit = this.translations[place >> Place.Region](core, shortcuts, tally, place & Place.Mask);
      if (exit === Exit.Declined || tally[Tally.Left] <= 0) return;
      if (
        exit !== Exit.Stopped &&
        !core.data.openShortcut(tally[Tally.Address], exit >> Exit.Size, (exit & Exit.Mask) === Exit.Store)
      )
        return;
    }
  }

  private placeOf(pc: number): number {
    const index = (pc - this.text.start) >>> 1;
    return index < this.places.length && (pc & 1) === 0 ? this.places[index] : -1;
  }

  private add(core: Core, head: number, index: number): void {
    const { places, text, translations } = this;
    places[index] = -1;
    const region =
      this.patience < Infinity ? regionFrom(head, core.environment.decoded, text, (pc) => this.has(pc)) : [];
    if (region.length === 0) return;
    try {
      translations.push(translate(region, core));
    } catch (error) {
      // The host forbids code made from text.
      if (!(error instanceof EvalError)) throw error;
      return void (this.patience = Infinity);
    }
    region.forEach(
      ({ pc }, place) =>
        (places[(pc - text.start) >>> 1] = ((translations.length - 1) << Place.Region) | place),
    );
  }
}
