import { InvalidExperiment } from '#simulator';
import { fitted, randomMachine } from '../../../support/machines.ts';
import { randomFrom } from '../../../support/random.ts';
import { programOf, Target } from '../targets.ts';

const LOSSES = [
  { site: 'message.drop' },
  { site: 'message.misroute' },
  { site: 'message.reorder' },
  { site: 'message.duplicate' },
  { site: 'message.delay' },
];
const SKIP = { site: 'controller.skip' };
const CORRUPTION = { site: 'message.corrupt' };
const inRequests = (faults) => faults.map((fault) => ({ ...fault, leg: 'request', isOneCopy: true }));

/**
 * For each memory checker: some settings, and the faults that it covers with them. One that `checksValues` finds damage
 * only when the data is next used.
 */
export const CHECKERS = {
  'invariant-signatures': {
    settings: ({ pick }) => ({ requests: pick([1, 50, 300]), includeType: 'on' }),
    // In an interval of several requests, what a skipped transition leaves out of the sum can be made up by a later one.
    faults: ({ requests }) => [
      ...(requests === 1 ? [SKIP, SKIP] : []),
      ...inRequests([...LOSSES, CORRUPTION]),
    ],
  },
  clouseau: {
    settings: ({ pick }) => ({
      compression: pick(['none', 'lossless', 'combining', 'combining']),
      combineScope: pick(['snoop', 'flush']),
    }),
    // It believes bytes that it has never seen, so damage to data is covered only as in clouseau.test.ts.
    faults: () => [SKIP, ...LOSSES, ...inRequests([CORRUPTION])],
    checksValues: true,
  },
  dvsc: {
    settings: ({ pick }) => ({ timestampBits: pick([12, 16]), scrubFifo: pick([8, 128]) }),
    faults: () => [SKIP, ...LOSSES, CORRUPTION],
    checksValues: true,
  },
  tcsc: {
    settings: ({ pick }) => ({ requests: pick([100, 1000]) }),
    faults: () => [SKIP, ...LOSSES],
  },
};

export function checkedMachine(id, random, more = []) {
  for (;;) {
    try {
      return fitted({
        machine: randomMachine(random),
        schemes: [{ id, ...CHECKERS[id].settings(random) }, ...more],
      });
    } catch (error) {
      if (!(error instanceof InvalidExperiment)) throw error;
    }
  }
}

/**
 * Strikes a target that has a detector, and requires one of some outcomes. If a checker of values fails to give one, the
 * timeline must show that it did raise its alarm, and that a checkpoint from after the fault was all that was left.
 */
export function expectChecked(id, target, outcomes, faults) {
  if (!CHECKERS[id]?.checksValues) return target.expect(outcomes, faults);
  const result = target.strike(faults);
  const rollback = result.events.find(({ label }) => label === 'rollback');
  const newest = Math.max(...(rollback?.eachBackTo ?? [rollback?.backTo ?? -1]));
  return newest > faults[0].cycle || outcomes.includes(result.outcome)
    ? result
    : target.expect(outcomes, faults);
}

const TRIALS_A_MACHINE = 4;

/** One message or controller fault that a checker covers. */
function checkedFault(id, { written, clean }, random) {
  const { isOneCopy, ...fault } = random.pick(CHECKERS[id].faults(written.schemes[0]));
  const core =
    isOneCopy || fault.site === SKIP.site || random.chance(0.5)
      ? random.below(written.machine.cores)
      : undefined;
  // A line is at least 16 bytes.
  const bit =
    fault.site === CORRUPTION.site
      ? random.below(isOneCopy || random.chance(0.5) ? 57 : 64 + 128)
      : undefined;
  return { ...fault, core, bit, cycle: random.below(clean.cycles) };
}

/** Endless trials on machines from `firstSeed` on, which have a checker and `more` schemes. */
export function* checkedTrials(id, firstSeed, more) {
  for (let seed = firstSeed; ; seed++) {
    const random = randomFrom(seed);
    const written = checkedMachine(id, random, more);
    written.machine.cores = Math.max(2, written.machine.cores);
    const target = new Target(programOf(seed), written);
    for (let trial = 0; trial < TRIALS_A_MACHINE; trial++)
      yield { target, faults: [checkedFault(id, target, random)] };
  }
}
