/** The faults behind a campaign's draws. Finding them takes a fault-free run, so they are found many at a time. */
import type { Fault } from '../../../faults/fault.ts';
import type { Program } from '../../../program/program.ts';
import { type Census, type Range, takeCensus } from '../census/census.ts';
import type { Campaign, Survey } from '../survey.ts';
import type { TrialRunner } from '../trial-runner.ts';
import type { SettledTrial } from '../trial.ts';
import { budgetOf } from './goal.ts';
import { type Draw, keyOf, type Steering } from './steering.ts';

export interface DrawnFault extends Draw {
  fault: Fault;
  /** Its trial, if that needs no simulation. */
  pruned?: SettledTrial;
}

/** The numbers of the draws that are wanted of each site. */
export type Wanted = Record<string, Range | undefined>;

const FIRST_BATCH = 1024;
const LARGEST_BATCH = 20_000;

export const firstWanted = ({ campaign }: Campaign, { sites }: Survey): Wanted =>
  Object.fromEntries(sites.map(({ id }) => [id, [0, Math.min(FIRST_BATCH, budgetOf(campaign))]]));

/**
 * A site that the census follows has its live flips drawn. Any other has the faults that equal sampling would give it.
 * The census is taken unless it is `known` and none of its sites is wanted.
 */
export function drawFaults(
  {
    campaign,
    program,
    survey,
    runner,
  }: { campaign: Campaign; program: Program; survey: Survey; runner: TrialRunner },
  wanted: Wanted,
  known?: Census,
): { census: Census; drawn: DrawnFault[] } {
  const { census, faults } =
    known && !Object.keys(wanted).some((id) => known.sites[id])
      ? { census: known, faults: {} as Record<string, undefined> }
      : takeCensus(campaign, program, survey, wanted);
  const drawn = survey.sites.flatMap(({ id: site, size }, place): DrawnFault[] => {
    const [from, to] = (size > 0 && wanted[site]) || [0, 0];
    const plain = (_: unknown, i: number): Fault => runner.faultOf((from + i) * survey.sites.length + place);
    const some = faults[site] ?? Array.from({ length: to - from }, plain);
    return some.map((fault, i) => ({ site, number: from + i, fault }));
  });
  const unfollowed = drawn.flatMap(({ site }, place) => (census.sites[site] ? [] : place));
  for (const pruned of runner.prune(unfollowed, (place) => drawn[place].fault))
    drawn[pruned.trial.index].pruned = pruned;
  return { census, drawn };
}

/** Faults that have been drawn and not yet handed out. */
export class FaultPool {
  private readonly faults = new Map<string, DrawnFault>();
  /** For each site, the number after its last draw. */
  private readonly ends = new Map<string, number>();

  add(drawn: DrawnFault[]): void {
    for (const one of drawn) {
      this.faults.set(keyOf(one), one);
      this.ends.set(one.site, one.number + 1);
    }
  }

  /** Whether a draw lies beyond those that have been added. */
  lacks({ site, number }: Draw): boolean {
    return number >= (this.ends.get(site) ?? 0);
  }

  /** Gives each fault once. */
  take(draw: Draw): DrawnFault | undefined {
    const drawn = this.faults.get(keyOf(draw));
    this.faults.delete(keyOf(draw));
    return drawn;
  }

  /** What to draw next, so that it has `lacking` and, if they fit in one batch, all the draws that are likely needed. */
  shortfall(steering: Steering, lacking: Draw): Wanted {
    const wanted: Wanted = {};
    for (const { site, taken, likely } of steering.extents()) {
      const from = Math.max(taken, this.ends.get(site) ?? 0);
      const needed = site === lacking.site ? Math.max(likely, lacking.number + 1) : likely;
      if (needed > from) wanted[site] = [from, from + Math.min(LARGEST_BATCH, 64 + 2 * needed - from)];
    }
    return wanted;
  }
}
