import { CATALOGUE } from '#simulator';
import { assemble } from '../../../support/assembly.ts';
import { randomFrom } from '../../../support/random.ts';
import { start } from '../../../support/runs.ts';
import { randomExperiment } from './experiments.ts';

/**
 * Harts add to random words of a shared table and of their own, and then one prints a hash of them all. So every cached
 * byte counts, and lines move all the time.
 */
const ledger = (harts) =>
  assemble(`
    la s0, words; csrr s1, mhartid; addi s2, s1, 9; slli s2, s2, 9; add s2, s2, s0
    li s3, ${Math.ceil(900 / harts)}; li s4, 1103515245; addi s5, s1, 1
    again: mul s5, s5, s4; addi s5, s5, 1235
    srli t0, s5, 22; slli t0, t0, 2; add t0, t0, s0; amoadd.w zero, s5, (t0)
    srli t0, s5, 12; andi t0, t0, 508; add t0, t0, s2; lw t1, (t0)
    srli t0, s5, 6; andi t0, t0, 508; add t0, t0, s2; add t1, t1, s5; sw t1, (t0)
    addi s3, s3, -1; bnez s3, again
    la s2, done; li t0, 1; amoadd.w.aqrl zero, t0, (s2); bnez s1, park
    li t1, ${harts}; 1: lw t0, (s2); bne t0, t1, 1b
    2: lw t0, (s0); mul s3, s3, s4; add s3, s3, t0; addi s0, s0, 4; bne s0, s2, 2b
    print s3; exit zero
    park: wfi; j park
    .data; .balign 512; words: .space ${512 * (9 + harts)}; done: .word 0`);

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

/** Strikes a seeded machine that has a recovery scheme and a code, `count` times over, and yields how each run ends. */
export function* damageTrials(id, seed, count) {
  const random = randomFrom(seed);
  const { machine, schemes } = randomExperiment(id, random);
  const code = { id: seed % 4 === 3 ? 'ecc' : 'parity', word: random.pick(['8', '64']), arrays: ARRAYS };
  const elf = ledger(machine.cores);
  const written = {
    machine: { ...machine, retries: 3 },
    schemes: [...schemes, code],
    workload: { harts: 'all' },
  };
  const { cycles } = start(elf, written).finish();
  const running = start(elf, { ...written, limits: { cycles: 10 * cycles + 1e6 } });
  const live = running.simulation.machine;
  for (let trial = 0; trial < count; trial++) {
    running.advance(1 + random.below((2 * (cycles - live.cycle)) / (count - trial + 2)));
    if (running.phase !== 'running') return;
    const snapshot = live.state.snapshot();
    const faults = damage(running.simulation, code.id, random).map((flip) => running.inject(flip).fault);
    if (faults.length === 0) continue;
    yield { faults, result: running.finish() };
    live.state.restore(snapshot);
  }
}
