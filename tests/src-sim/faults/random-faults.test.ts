import { CATALOGUE, completeFault, LEG_NAMES } from '#simulator';
import { expect, it } from 'vitest';
import { assemble, CROSS_GCC } from '../../support/assembly.ts';
import { byEffort, FULL, seeds } from '../../support/effort.ts';
import { randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { cyclesByCore, run, start } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';

/** A few hundred instructions a core, with sharing, evictions, atomics, calls, floating point and output. */
const busy = (cores) =>
  assemble(`
    csrr s0, mhartid; la s1, shared; li s2, 6
    1: slli t0, s2, 10; add t0, t0, s1; slli t1, s0, 2; add t1, t1, t0
    sw s2, 64(t1); lw t2, 64(t1); lw t3, 320(t0); call work
    amoadd.w zero, t2, (s1); addi s2, s2, -1; bnez s2, 1b
    beqz s0, 2f; wfi
    2: lw t0, 0(s1); li t1, ${91 * cores}; bne t0, t1, 2b
    print t0; exit zero
    work: mul t2, t2, t2; fcvt.d.w f0, t2; fsd f0, -8(sp); fld f1, -8(sp); fcvt.w.d t2, f1; ret
    .data; .balign 256; shared: .zero 8192`);

function randomFault(random, { machine, sites }, cycles) {
  const { pick, chance, below } = random;
  // Half go to the sites that are not storage, of which there are fewer and which reach stranger states.
  const isStorage = chance(0.5);
  const site = pick(sites.filter(({ kind }) => (kind === 'storage') === isStorage));
  const takes = (key, share) => site.settings.includes(key) && chance(share);
  const fault = { site: site.id, cycle: below(cycles) };
  if (takes('model', 0.3)) fault.model = pick(['stuck-at-0', 'stuck-at-1']);
  if ((fault.model || !isStorage) && takes('duration', 0.3))
    Object.assign(fault, { duration: 1 + below(500) }, chance(0.5) && { period: 600 });
  if (site.width >= 4 && takes('width', 0.2)) fault.width = 2 + below(3);
  if (takes('leg', 0.3)) fault.leg = pick(LEG_NAMES);
  if (takes('delay', 0.5)) fault.delay = 1 + below(300);
  if (site.id.startsWith('message') && chance(0.5)) fault.core = below(machine.cores.length);
  if (site.id === 'message.corrupt' && chance(0.8)) fault.bit = below(57);
  if (chance(0.03)) fault.meanInterval = 100;
  // Most lines of a cache are empty in so short a run.
  if (site.takesAddress && chance(0.5))
    Object.assign(fault, {
      address: pick(['shared', 'shared+1024', '_start', 'work']),
      bit: below(Math.min(site.width, 8)),
      width: undefined,
    });
  return completeFault(machine, site, fault, below);
}

describeWith([CROSS_GCC], 'random faults', () => {
  // Each machine takes 200 faults.
  it('over all sites of random machines, never make the simulator fail', () => {
    const [struck, endings] = [new Set(), new Set()];
    for (const seed of seeds({ quick: 4, full: 25, soak: 100 })) {
      const random = randomFrom(seed);
      const machine = { ...randomMachine(random), cores: 2 + random.below(3) };
      const { simulation } = start(busy(machine.cores), {
        machine,
        schemes: random.pick([[], [], [], ['ecc'], ['parity']]),
      });
      const beginning = simulation.machine.state.snapshot();
      simulation.runUntil(1e6);
      const { cycle: cycles, ending } = simulation.machine;
      expect(ending.kind).toBe('completed');
      for (let trial = 0; trial < 200; trial++) {
        simulation.machine.state.restore(beginning);
        const fault = randomFault(random, simulation, cycles);
        const finish = () => {
          simulation.injector.schedule(fault);
          simulation.runUntil(2 * cycles);
          if (!Number.isSafeInteger(simulation.machine.cycle))
            throw new Error(`It stands at cycle ${simulation.machine.cycle}`);
        };
        expect(finish, `machine ${seed}, ${JSON.stringify(fault)}`).not.toThrow();
        if (simulation.injector.records[0].struck !== null) struck.add(fault.site);
        endings.add(simulation.machine.ending?.kind);
      }
    }
    expect(endings).toEqual(new Set(['completed', 'crash', 'hang', 'due', undefined]));
    expect(struck.size).toBeGreaterThan(byEffort({ quick: 35, full: 55 }));
  });
});

it('random faults in real workloads are judged, and their cycles add up', FULL, () => {
  const outcomes = seeds({ quick: 24, soak: 240 }).map((seed) => {
    const random = randomFrom(seed);
    const { id } = CATALOGUE.workloads[seed % CATALOGUE.workloads.length];
    const machine = { ...randomMachine(random), quantum: 100 };
    const { simulation } = start(id, { machine });
    const faults = [1, 2]
      .map(() => randomFault(random, simulation, 100_000))
      .filter(({ address }) => !address);
    const result = run(id, { machine, faults });
    expect(new Set(cyclesByCore(result)), JSON.stringify([id, faults, machine])).toEqual(
      new Set([result.cycles]),
    );
    return result.outcome;
  });
  expect(outcomes).toEqual(expect.arrayContaining(['masked', 'hang']));
});
