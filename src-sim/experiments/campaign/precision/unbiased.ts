/**
 * Removes the bias of sequential sampling from a site's share of failures. Where the number of trials depends on their
 * outcomes, failures over trials is biased: a site that fails rarely at first gets few trials, and so stays too low.
 * The first round's share has no bias, and neither has its mean over every order of the site's outcomes that would have
 * ended the campaign in the same way (Girshick, Mosteller and Savage, 1946). That mean is nearly as precise as the ratio.
 */

/** The campaign as one site sees it, with the other sites' trials as they were. */
export interface SiteCourse {
  trials: number;
  failed: number;
  steps: number;
  /** The trials that the site would have after a step that it began with these. */
  trialsAfter(step: number, trials: number, failed: number): number;
  /** Whether the campaign would have stopped after a step that left the site with these. */
  wouldStop(step: number, trials: number, failed: number): boolean;
}

/** The orders that lead to one count of trials and failures: their probability, and that times their first share. */
interface Orders {
  mass: number;
  first: number;
}
/** By trials, and then by failures. */
type States = Map<number, Map<number, Orders>>;

/** With this many of each outcome, the bias is a few hundredths of the standard error, and costly to find. */
const MOST_CORRECTED = 2000;
/** Orders this much less likely than the likeliest are dropped. */
const NEGLIGIBLE = 1e-10;

/** The hypergeometric distribution: the failures among `drawn` of `left` trials, of which `failing` fail. */
function failuresAmong(drawn: number, left: number, failing: number): { least: number; chances: number[] } {
  const [lowest, highest] = [Math.max(0, drawn - (left - failing)), Math.min(drawn, failing)];
  const mode = Math.min(highest, Math.max(lowest, Math.floor(((drawn + 1) * (failing + 1)) / (left + 2))));
  const ratioAbove = (count: number): number =>
    ((failing - count) * (drawn - count)) / ((count + 1) * (left - failing - drawn + count + 1));
  const [below, above]: number[][] = [[], [1]];
  for (let count = mode, chance = 1; count > lowest && chance > NEGLIGIBLE; count--)
    below.push((chance /= ratioAbove(count - 1)));
  for (let count = mode, chance = 1; count < highest && chance > NEGLIGIBLE; count++)
    above.push((chance *= ratioAbove(count)));
  const chances = [...below.toReversed(), ...above];
  const sum = chances.reduce((a, b) => a + b);
  return { least: mode - below.length, chances: chances.map((chance) => chance / sum) };
}

function afterStep(course: SiteCourse, step: number, states: States): States {
  const next: States = new Map();
  for (const [trials, byFailures] of states)
    for (const [failed, { mass, first }] of byFailures) {
      const after = course.trialsAfter(step, trials, failed);
      if (after > course.trials) continue;
      const reached = next.get(after) ?? new Map<number, Orders>();
      next.set(after, reached);
      const { least, chances } = failuresAmong(
        after - trials,
        course.trials - trials,
        course.failed - failed,
      );
      chances.forEach((chance, place) => {
        const count = failed + least + place;
        const orders = reached.get(count) ?? { mass: 0, first: 0 };
        orders.mass += mass * chance;
        orders.first += (trials === 0 ? count / after : first) * chance;
        reached.set(count, orders);
      });
    }
  return next;
}

function dropStopped(course: SiteCourse, step: number, states: States): void {
  let largest = 0;
  for (const byFailures of states.values())
    for (const { mass } of byFailures.values()) largest = Math.max(largest, mass);
  for (const [trials, byFailures] of states)
    for (const [failed, { mass }] of byFailures)
      if (mass < largest * NEGLIGIBLE || course.wouldStop(step, trials, failed)) byFailures.delete(failed);
}

export function unbiasedShare(course: SiteCourse): number {
  const { trials, failed, steps } = course;
  const rarer = Math.min(failed, trials - failed);
  if (rarer === 0 || rarer > MOST_CORRECTED) return trials && failed / trials;
  let states: States = new Map([[0, new Map([[0, { mass: 1, first: 0 }]])]]);
  for (let step = 0; step < steps; step++) {
    states = afterStep(course, step, states);
    if (step < steps - 1) dropStopped(course, step, states);
  }
  const orders = states.get(trials)?.get(failed);
  return orders?.mass ? orders.first / orders.mass : failed / trials;
}
