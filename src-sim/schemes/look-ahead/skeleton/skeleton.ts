import type { Ports } from '../../../machine/ports.ts';
import type { CodeRemark } from '../../../machine/speculation-control.ts';
import type { Settings } from '../settings.ts';
import { type CodeIndex, NOWHERE } from './code-index.ts';
import { Part } from './parts.ts';
import type { Profile } from './profile.ts';
import { profileOf } from './profiler.ts';
import { sliceProgram } from './slicer.ts';
import { findSpawns, type Spawn } from './spawn-points.ts';

const LEGEND = 'A bar marks the skeleton, which the lead runs.';

/** The lead's program: a table beside the code, which says what becomes of each instruction. */
export class Skeleton {
  readonly index: CodeIndex;
  readonly parts: Uint8Array;
  /** By the place of their spawn points. */
  readonly spawns: Map<number, Spawn>;
  /** 1 at each spawn point and target. */
  readonly isJunction: Uint8Array;
  /** For an omitted instruction: where its run of them ends, and how many that passes over. */
  readonly runEnds: Int32Array;
  readonly runLengths: Int32Array;
  readonly profile: Profile;

  constructor(ports: Ports, settings: Settings) {
    const profile = (this.profile = profileOf(ports, settings.training, settings.dth));
    const index = (this.index = profile.index);
    const parts = (this.parts = sliceProgram(profile, settings));
    this.spawns = settings.parallel === 'on' ? findSpawns(ports, profile, parts, settings) : new Map();
    this.isJunction = new Uint8Array(index.size);
    for (const [place, { target }] of this.spawns)
      this.isJunction[place] = this.isJunction[index.placeOf(target)] = 1;
    this.runEnds = new Int32Array(index.size);
    this.runLengths = new Int32Array(index.size);
    for (const place of profile.seen.toSorted((a, b) => b - a)) {
      const next = index.placeOf(profile.following(place));
      const goesOn = next > place && parts[next] === Part.Omitted && !this.isJunction[next];
      this.runEnds[place] = goesOn ? this.runEnds[next] : profile.following(place);
      this.runLengths[place] = goesOn ? this.runLengths[next] + 1 : 1;
    }
  }

  remarkOn(address: number): CodeRemark {
    const place = this.profile.seenAt(address);
    const labels =
      place === NOWHERE
        ? ['not profiled']
        : [this.labelAt(place), this.spawns.has(place) ? 'spawn' : this.isJunction[place] ? 'merge' : ''];
    return {
      label: labels.filter(Boolean).join(', '),
      isLeftOut: place !== NOWHERE && this.parts[place] === Part.Omitted,
      legend: LEGEND,
    };
  }

  private labelAt(place: number): string {
    const { profile } = this;
    const labels: Record<Part, string> = {
      [Part.Kept]: '',
      [Part.Omitted]: '',
      [Part.AddressLoad]: 'address',
      [Part.Prefetch]: 'prefetch',
      [Part.Invalidate]: 'invalidate',
      [Part.Fixed]: profile.isUsuallyTaken(place) ? 'always taken' : 'never taken',
      [Part.DontCare]: 'BDC',
      [Part.UntilFallThrough]: 'BUF',
      [Part.UntilTaken]: 'BUT',
    };
    return labels[this.parts[place] as Part];
  }
}
