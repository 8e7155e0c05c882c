import { CATALOGUE, completeFault } from '#simulator';
import { expect, it, vi } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { seeds } from '../../support/effort.ts';
import { randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

function runWith(patience, program, written) {
  const run = start(program, written);
  const { translator, state } = run.simulation.machine;
  translator.patience = patience;
  return { result: run.finish(), state, regions: translator.regions };
}

/** Returns the result, which is the same, as is every bit of the machine, whether or not code is translated. */
function runBothWays(program, written) {
  const [interpreted, translated] = [Infinity, 200].map((patience) => runWith(patience, program, written));
  const about = JSON.stringify(written);
  expect(interpreted.regions).toBe(0);
  // An early alarm can end a run before anything is hot.
  if (translated.result.outcome !== 'due') expect(translated.regions, about).toBeGreaterThan(0);
  expect(translated.result, about).toEqual(interpreted.result);
  expect(translated.state.differences(interpreted.state.snapshot()), about).toEqual([]);
  return translated.result;
}

const SITES = [
  'l1i.data',
  'l1i.tag',
  'l1d.tag',
  'l1d.state',
  'core.pc',
  'core.register',
  'core.fregister',
  'core.csr',
];

it.each(seeds({ quick: 3, full: 16, soak: 100 }))(
  'translation changes nothing on random machine %i, with or without faults',
  (seed) => {
    const random = randomFrom(seed);
    const { id } = CATALOGUE.workloads[seed % CATALOGUE.workloads.length];
    const written = {
      machine: randomMachine(random),
      seed,
      schemes: random.pick([[], [], ['ecc'], ['parity']]),
    };
    const { machine, sites } = start(id, written).simulation;
    const faults = Array.from({ length: random.pick([0, 1, 4]) }, () => {
      const wanted = random.pick(SITES);
      const site = sites.find((other) => other.id === wanted);
      return completeFault(
        machine,
        site,
        { site: wanted, cycle: 30_000 + random.below(100_000) },
        random.below,
      );
    });
    runBothWays(id, { ...written, faults });
  },
);

it('a host that forbids code made from text gets the same result', () => {
  const expected = runWith(200, 'radix', {});
  vi.stubGlobal('Function', function () {
    throw new EvalError('Code generation from strings disallowed for this context');
  });
  try {
    const { result, regions } = runWith(200, 'radix', {});
    expect([result, regions]).toEqual([expected.result, 0]);
  } finally {
    vi.unstubAllGlobals();
  }
});

describeWith([CROSS_GCC], 'a translated loop', () => {
  const machine = { cores: 1 };
  const counting = `
    count: li t0, 1000; .balign 64
    step: addi s0, s0, 1; addi t0, t0, -1; bnez t0, step; ret`;

  it('runs what a flip in the instruction cache has made of it', () => {
    const program = assemble(`call count; print s0; exit zero; ${counting}`);
    const { output } = runBothWays(program, {
      machine,
      faults: [{ site: 'l1i.data', address: 'step', bit: 21, cycle: 2500 }],
    });
    // The step has become 3 for the rest of the loop.
    expect(Number(output)).toBeGreaterThan(1000);
    expect(Number(output) % 2).toBe(0);
  });

  it('runs what the program has written over it, once the instruction cache has that', () => {
    const program = assemble(`
      call count; lw t1, patch; sw t1, step, t2; call count; print s0
      fence.i; call count; print s0; exit zero
      patch: addi s0, s0, 5; ${counting}`);
    expect(runBothWays(program, { machine }).output).toBe('2000\n7000\n');
  });
});
