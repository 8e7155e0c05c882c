import { MemoryDriver } from '#simulator';
import { describe, expect, it } from 'vitest';
import { seeds } from '../../support/effort.ts';
import { violationsOf } from '../../support/invariants.ts';
import { randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';

/** Random loads and stores to a few conflicting lines, beside a flat memory. Returns what went wrong first. */
function stress(machine, seed, prepare = () => undefined) {
  const random = randomFrom(seed);
  const driver = new MemoryDriver(machine);
  const addresses = Array.from(
    { length: 150 },
    () => 0x8000_0000 + 0x4000 * random.below(6) + 4 * random.below(256),
  );
  const memory = new Map();
  prepare(driver);
  for (let step = 1; step <= 3000; step++) {
    const [core, address] = [random.below(machine.cores), random.pick(addresses) | 0];
    if (random.chance(0.4)) {
      if (!driver.store(core, address, step)) return [`store ${step} blocked`];
      memory.set(address, step);
    } else if (driver.load(core, address) !== (memory.get(address) ?? 0)) return [`load ${step} is wrong`];
    const violations =
      step % 50 === 0 ? violationsOf(driver.hierarchy, machine.llc?.inclusion === 'inclusive') : [];
    if (violations.length > 0) return violations;
  }
  return [];
}

describe.each(['snooping', 'directory'])('%s coherence', (kind) => {
  const machineWith = (protocol) => ({
    cores: 5,
    l1d: { size: 512, ways: 2 },
    coherence: { kind, protocol },
  });

  it.each(['msi', 'mesi', 'mosi', 'moesi'])('keeps one writer and the latest value under %s', (protocol) => {
    for (const seed of [1, 2, 3]) expect(stress(machineWith(protocol), seed)).toEqual([]);
  });

  it('fails the same test when one cache stops changing state', () => {
    const breakOne = ({ hierarchy }) => (hierarchy.nodes[1].controller.skipsTransition = () => true);
    expect(stress(machineWith('mesi'), 1, breakOne)).not.toEqual([]);
  });
});

it('holds on random hierarchies', () => {
  for (const seed of seeds({ quick: 15, full: 151, soak: 1500 })) {
    const machine = randomMachine(randomFrom(seed));
    expect(stress(machine, seed), `seed ${seed}: ${JSON.stringify(machine)}`).toEqual([]);
  }
});
