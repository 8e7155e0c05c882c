import { CATALOGUE } from '#simulator';
import { randomFrom } from '../../../support/random.ts';
import { startOn, Target } from '../targets.ts';
import { randomExperiment } from './experiments.ts';

const { arrays } = CATALOGUE.schemes.find(({ id }) => id === 'parity').parameters;
const ARRAYS = [...arrays.default, 'core.register'];

const flipIn = (array, index, bit) => ({ site: array.name, core: array.core, index, bit });

/** A bit that is in use just now: mostly of a cached line or its home, and else of a register or the scheme's own. */
function aim({ machine: { hierarchy, state }, sites }, random) {
  const { all, instructions } = random.pick(hierarchy.nodes);
  const cache = random.pick(
    [...all, hierarchy.llc].filter((one) => one && one !== instructions.cache && one.validSlots().length > 0),
  );
  if (!cache) return [];
  const slot = random.pick(cache.validSlots());
  const named = (...names) => random.pick(state.arrays.get(random.pick(names)));
  const housed = [...state.arrays.values()].flat().filter(({ housing }) => housing);
  const elsewhere = [named('memory', 'directory'), random.pick([named('core.register'), ...housed])];
  const array = random.pick([cache.data, cache.data, cache.tags, cache.tags, cache.states, ...elsewhere]);
  // The low bits of a tag are those that turn it into another line's.
  const bit = random.below(array === cache.tags ? 6 : array.width);
  const { takesAddress, entries } = sites.find(({ id }) => id === array.name);
  const index = elsewhere.includes(array) ? (random.pick(array.occupied()) ?? 0) % entries : slot;
  const flip =
    takesAddress && array.entries === hierarchy.memory.blocks.entries
      ? {
          ...flipIn(array, undefined, bit),
          address: String((cache.addressAt(slot) & -hierarchy.memory.blockSize) >>> 0),
        }
      : flipIn(array, index, bit);
  return [{ flip, width: array.width }];
}

/** Flips that a code detects and cannot correct. Some come with a second, whose rollback meets the first unread. */
function damage(simulation, code, random) {
  const { cache } = random.pick(simulation.machine.hierarchy.nodes).instructions;
  const aims = aim(simulation, random);
  if (random.chance(0.3))
    aims.push({ flip: flipIn(cache.tags, random.pick(cache.validSlots()) ?? 0, 0), width: cache.tags.width });
  return aims.flatMap(({ flip, width }) =>
    code === 'parity' || width === 1
      ? flip
      : [flip, { ...flip, bit: (flip.bit ^ 1) < width ? flip.bit ^ 1 : flip.bit - 1 }],
  );
}

const TRIALS_A_MACHINE = 20;

/** Strikes one machine, which has a recovery scheme and a code, at later and later cycles. */
function* trialsOnMachine(id, seed) {
  const random = randomFrom(seed);
  const { machine, schemes } = randomExperiment(id, random);
  const code = { id: seed % 4 === 3 ? 'ecc' : 'parity', word: random.pick(['8', '64']), arrays: ARRAYS };
  const target = new Target('ledger', { machine: { ...machine, retries: 3 }, schemes: [...schemes, code] });
  const { cycles } = target.clean;
  const running = startOn('ledger', { ...target.written, limits: { cycles: 10 * cycles + 1e6 } });
  const live = running.simulation.machine;
  for (let trial = 0; trial < TRIALS_A_MACHINE; trial++) {
    running.advance(1 + random.below((2 * (cycles - live.cycle)) / (TRIALS_A_MACHINE - trial + 2)));
    if (running.phase !== 'running') return;
    const snapshot = live.state.snapshot();
    const faults = damage(running.simulation, code.id, random).map((flip) => running.inject(flip).fault);
    if (faults.length === 0) continue;
    yield { target, faults, result: running.finish() };
    live.state.restore(snapshot);
  }
}

/** Endless trials on machines from `firstSeed` on, each with how its run ended. */
export function* damageTrials(id, firstSeed) {
  for (let seed = firstSeed; ; seed++) yield* trialsOnMachine(id, seed);
}
