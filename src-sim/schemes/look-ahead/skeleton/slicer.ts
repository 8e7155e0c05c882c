import { isLoad, isStore, Op } from '../../../isa/operations.ts';
import type { Settings } from '../settings.ts';
import { type Marker, markerOf } from './markers.ts';
import { Part } from './parts.ts';
import type { Profile } from './profile.ts';
import { candidateStores, trimStores } from './stores.ts';

const FIXED_BIAS = 0.999;
const DEAD_SHARE = 0.99;
/** The most instructions that a prefetch may add for each cycle that it saves. */
const PREFETCH_COST = 3;

/** Builds a skeleton by the steps of the thesis's section 4.3.1. Slices follow the arcs that the profile has seen. */
class Slicer {
  /** Code that the profile has not reached is kept. */
  readonly parts: Uint8Array;
  private readonly markers = new Map<number, Marker>();

  constructor(
    private readonly profile: Profile,
    private readonly settings: Settings,
  ) {
    this.parts = new Uint8Array(profile.index.size);
    for (const place of profile.seen) this.parts[place] = Part.Omitted;
    for (const place of profile.seen) this.selectControl(place);
    this.converge();
    for (const place of profile.seen) this.considerAddress(place);
    this.converge();
    this.markAddressLoads();
  }

  private isSelected(place: number): boolean {
    return this.parts[place] === Part.Kept;
  }

  private selectControl(place: number): void {
    const { profile } = this;
    const op = profile.opAt(place);
    if (op === Op.Jal || op === Op.Jalr || (op > Op.Fence && op < Op.Fadd && op !== Op.Mark))
      this.select([place]);
    if (op < Op.Beq || op > Op.Bgeu) return;
    const marker =
      100 * profile.bias(place) > this.settings.markerBias ? markerOf(profile, place) : undefined;
    if (!marker) return this.selectBranch(place);
    this.markers.set(place, marker);
    this.parts[place] = marker.part;
  }

  private selectBranch(place: number): void {
    if (this.profile.bias(place) > FIXED_BIAS) this.parts[place] = Part.Fixed;
    else this.select([place]);
  }

  /** Adds stores, and the branches that turn out to control something, until nothing more is needed. */
  private converge(): void {
    const { profile, markers, parts } = this;
    for (let isGrowing = true; isGrowing;) {
      const needed = [...markers].filter(([, { controls }]) =>
        controls.some((place) => parts[place] !== Part.Omitted),
      );
      for (const [place] of needed) {
        markers.delete(place);
        this.selectBranch(place);
      }
      const open = [...profile.shortInstances].filter(([store]) => !this.isSelected(store));
      const candidates = candidateStores(
        open,
        (store) => profile.executions[store],
        (load) => this.isSelected(load),
      );
      const stores = trimStores(candidates, profile.instructions).map(({ store }) => store);
      this.select(stores);
      isGrowing = needed.length + stores.length > 0;
    }
  }

  /** An access that is left out may still be worth its address. */
  private considerAddress(place: number): void {
    const { profile, parts } = this;
    const op = profile.opAt(place);
    if (parts[place] !== Part.Omitted || !(isLoad(op) || isStore(op))) return;
    const invalidates = isStore(op) && this.settings.stale === 'invalidate';
    if (!invalidates && profile.missCycles[place] === 0) return;
    const slice = this.slice(this.producersOf(place, 1));
    const added = [...slice].reduce(
      (sum, member) => sum + profile.executions[member],
      profile.executions[place],
    );
    if (!invalidates && added >= PREFETCH_COST * profile.missCycles[place]) return;
    parts[place] = invalidates ? Part.Invalidate : Part.Prefetch;
    for (const member of slice) parts[member] = Part.Kept;
  }

  private markAddressLoads(): void {
    const { profile, parts } = this;
    const usesAddress = (place: number): boolean => {
      const op = profile.opAt(place);
      return parts[place] !== Part.Omitted && (op === Op.Jalr || (op >= Op.Lb && op <= Op.AmoMaxu));
    };
    const sources = new Set(
      profile.seen.filter(usesAddress).flatMap((place) => profile.producersOf(place, 1)),
    );
    for (const place of sources) {
      if (!isLoad(profile.opAt(place)))
        for (const producer of profile.producersOf(place)) sources.add(producer);
      else if (this.isSelected(place)) parts[place] = Part.AddressLoad;
    }
  }

  private select(roots: number[]): void {
    for (const place of this.slice(roots)) this.parts[place] = Part.Kept;
  }

  /** The roots and all that they depend on through registers, as far as that is not selected yet. */
  private slice(roots: number[]): Set<number> {
    const slice = new Set(roots.filter((place) => !this.isSelected(place)));
    for (const place of slice)
      for (const producer of this.producersOf(place)) if (!this.isSelected(producer)) slice.add(producer);
    return slice;
  }

  private producersOf(place: number, operands?: number): number[] {
    const { used, executions } = this.profile;
    const producers = this.profile.producersOf(place, operands);
    return this.settings.dropDead === 'off'
      ? producers
      : producers.filter((producer) => 1 - used[producer] / executions[producer] <= DEAD_SHARE);
  }
}

/** The `Part` of each place. */
export const sliceProgram = (profile: Profile, settings: Settings): Uint8Array =>
  new Slicer(profile, settings).parts;
