import { FIRST_FLOAT_REGISTER } from '../../../isa/decoder.ts';
import type { Ports } from '../../../machine/ports.ts';
import type { Settings } from '../settings.ts';
import { shortestArcs } from './cuts.ts';
import type { Profile } from './profile.ts';
import { type Block, type Stretch, Tracer } from './trace.ts';

export interface Spawn {
  /** The address at which the child starts. */
  target: number;
  /** The outcomes that the parent is expected to queue before it gets there. */
  branches: number;
  /** For a loop: its index registers, each with what the iterations skipped add to it. */
  advances: [number, number][];
}

interface Pair extends Spawn {
  place: number;
  occurrences: number;
  distances: number;
}

/** The skeleton's instructions that a loop's child starts ahead by. */
const LOOP_DISTANCE = 1000;
const REGISTERS = 2 * FIRST_FLOAT_REGISTER;

/** For the cut before each block: the registers that are live across it, each with the block that last wrote it, or -1. */
function* liveRegisters(blocks: Block[]): Generator<[number, number][]> {
  const live = new Set<number>();
  const liveAt = blocks.map((): number[] => []);
  for (let at = blocks.length - 1; at >= 0; at--) {
    for (const register of blocks[at].writes) live.delete(register);
    for (const register of blocks[at].reads) live.add(register);
    liveAt[at] = [...live];
  }
  const writers = new Int32Array(REGISTERS).fill(-1);
  for (const [at, { writes }] of blocks.entries()) {
    yield liveAt[at].map((register) => [register, writers[register]]);
    for (const register of writes) writers[register] = at;
  }
}

/** Gathers spawn and target pairs from stretches of the skeleton's trace, as in the thesis's Figure 5.5. */
class PairFinder {
  private readonly pairs = new Map<string, Pair>();
  private readonly executions = new Map<number, number>();
  /** For each loop head: the iterations to skip, fixed when it is first met. */
  private readonly skips = new Map<number, number>();

  constructor(
    private readonly profile: Profile,
    private readonly settings: Settings,
  ) {}

  analyse({ blocks, arcs }: Stretch): void {
    const { dLow, dHigh } = this.settings;
    const shortest = shortestArcs(
      blocks.map(({ start }) => start),
      arcs,
      dHigh,
    );
    const instances = new Map<number, number[]>();
    const live = [...liveRegisters(blocks)];
    for (const [at, { place, start }] of blocks.entries()) {
      const earlier = instances.get(place) ?? [];
      // A child has only the registers of its spawn point, so such an arc counts up to the cut.
      const distance = Math.min(
        shortest[at],
        ...live[at].map(([, writer]) => (writer < 0 ? dHigh : start - blocks[writer + 1].start)),
      );
      let from = at;
      while (distance > dLow && from > 0 && start - blocks[from - 1].start <= distance) from--;
      if (start - blocks[from].start > dLow && distance < dHigh && (earlier.at(-1) ?? -1) < from)
        this.add(blocks[from], blocks[at], []);
      earlier.push(at);
      instances.set(place, earlier);
    }
    for (const [place, ats] of instances) {
      this.executions.set(place, (this.executions.get(place) ?? 0) + ats.length);
      if (blocks[ats[0]].values) this.analyseLoop(blocks, ats, live, shortest);
    }
  }

  /** The best pair for each spawn point. One with no false spawns ranks first. */
  select(): Map<number, Spawn> {
    const benefit = ({ place, distances, occurrences }: Pair): number =>
      distances / Math.max(Number.EPSILON, (this.executions.get(place) ?? 0) - occurrences);
    const spawns = new Map<number, Spawn>();
    for (const pair of [...this.pairs.values()].sort((a, b) => benefit(b) - benefit(a)))
      if (benefit(pair) > this.settings.bMin && !spawns.has(pair.place)) spawns.set(pair.place, pair);
    return spawns;
  }

  /** A loop spawns to itself where all that it carries from one iteration to the next is indices with a steady stride. */
  private analyseLoop(
    blocks: Block[],
    ats: number[],
    live: [number, number][][],
    shortest: Int32Array,
  ): void {
    const { dLow, dHigh } = this.settings;
    const stridesTo = (i: number): [number, number][] | undefined => {
      const [before, now] = [blocks[ats[i - 1]].values ?? [], blocks[ats[i]].values ?? []];
      const carried = live[ats[i]].filter(([, writer]) => writer >= ats[i - 1]).map(([register]) => register);
      if (carried.some((register) => register >= FIRST_FLOAT_REGISTER)) return undefined;
      return carried
        .sort((a, b) => a - b)
        .map((register): [number, number] => [register, (now[register] - before[register]) | 0])
        .filter(([, stride]) => stride !== 0);
    };
    const strides = ats.map((_, i) => (i > 0 ? stridesTo(i) : undefined));
    const keys = strides.map((stride) => stride?.join() ?? '');
    // How many iterations up to each one have gone alike.
    const runs = keys.map(() => 0);
    for (let i = 1; i < keys.length; i++)
      runs[i] = keys[i] === '' ? 0 : keys[i] === keys[i - 1] ? runs[i - 1] + 1 : 1;
    const skip = this.skipOf(
      ats.map((at) => blocks[at]),
      runs,
    );
    for (let i = skip; skip > 0 && i < ats.length; i++) {
      const [from, to] = [blocks[ats[i - skip]], blocks[ats[i]]];
      const distance = to.start - from.start;
      if (runs[i] < Math.max(skip, 2) || distance <= dLow || distance >= dHigh || shortest[ats[i]] < distance)
        continue;
      this.add(
        from,
        to,
        (strides[i] ?? []).map(([register, stride]) => [register, Math.imul(stride, skip)]),
      );
    }
  }

  /** Iterations for about `LOOP_DISTANCE`, but no more than half of the longest run, or than fill a bank of the queue. */
  private skipOf(heads: Block[], runs: number[]): number {
    const { place } = heads[0];
    const longest = runs.reduce((most, run) => Math.max(most, run));
    if (this.skips.has(place) || longest < 2) return this.skips.get(place) ?? 0;
    const [first, last] = [heads[runs.indexOf(longest) - longest], heads[runs.indexOf(longest)]];
    const { boq, banks, dLow } = this.settings;
    const length = (last.start - first.start) / longest;
    const most = Math.min(longest / 2, (boq / banks) * (longest / (last.branches - first.branches)));
    const skip = Math.max(1, Math.floor(Math.min(Math.round(LOOP_DISTANCE / length), most)));
    if (skip * length > dLow) this.skips.set(place, skip);
    return this.skips.get(place) ?? 0;
  }

  private add(from: Block, to: Block, advances: Spawn['advances']): void {
    const key = `${from.place} ${to.place} ${advances.join()}`;
    const pair = this.pairs.get(key) ?? {
      place: from.place,
      target: this.profile.pcs[to.place],
      advances,
      branches: 0,
      occurrences: 0,
      distances: 0,
    };
    this.pairs.set(key, pair);
    pair.occurrences++;
    pair.distances += to.start - from.start;
    pair.branches = Math.max(pair.branches, to.branches - from.branches);
  }
}

/** Traces the skeleton through a second training run. */
export function findSpawns(
  { speculation }: Ports,
  profile: Profile,
  parts: Uint8Array,
  settings: Settings,
): Map<number, Spawn> {
  const finder = new PairFinder(profile, settings);
  const tracers: Tracer[] = [];
  speculation.rehearse(settings.training, (pipeline, decoded) => {
    tracers.push(new Tracer(pipeline, decoded, profile, parts, (stretch) => finder.analyse(stretch)));
    return tracers[tracers.length - 1];
  });
  for (const tracer of tracers) tracer.finish();
  return finder.select();
}
