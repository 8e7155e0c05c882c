import { Op } from '../../../isa/operations.ts';
import { NOWHERE } from './code-index.ts';
import type { Profile } from './profile.ts';
import { Part } from './parts.ts';

/** A branch that can become a marker, as long as none of the instructions that it controls is selected. */
export interface Marker {
  part: Part;
  controls: number[];
}

const LONGEST_PATH = 256;

/** From `pc` through plain jumps, up to and with the first instruction that could go elsewhere. */
function straightPath(profile: Profile, pc: number): number[] {
  const path: number[] = [];
  for (let place = profile.seenAt(pc); place !== NOWHERE && path.length < LONGEST_PATH;) {
    const op = profile.opAt(place);
    path.push(place);
    if (op === Op.Jal && profile.destinationAt(place) === 0) place = profile.seenAt(profile.target(place));
    else if ((op >= Op.Jal && op <= Op.Bgeu) || (op > Op.Fence && op < Op.Fadd)) break;
    else place = profile.seenAt(profile.following(place));
  }
  return path;
}

/** The shapes of the thesis's Figure 4.7: a loop with no other branch in it, and two arms that meet again. */
export function markerOf(profile: Profile, branch: number): Marker | undefined {
  const taken = straightPath(profile, profile.target(branch));
  const notTaken = straightPath(profile, profile.following(branch));
  const marker = (part: Part, places: number[]): Marker => ({
    part,
    controls: places.filter((place) => place !== branch && profile.opAt(place) !== Op.Jal),
  });
  const join = taken.findIndex((place) => notTaken.includes(place));
  if (join >= 0)
    return marker(Part.DontCare, [
      ...taken.slice(0, join),
      ...notTaken.slice(0, notTaken.indexOf(taken[join])),
    ]);
  if (taken.at(-1) === branch) return marker(Part.UntilFallThrough, taken);
  return notTaken.at(-1) === branch ? marker(Part.UntilTaken, notTaken) : undefined;
}
