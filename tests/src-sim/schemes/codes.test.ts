import { locateError, secdedCode } from '#simulator';
import { describe, expect, it } from 'vitest';
import { CROSS_GCC } from '../../support/assembly.ts';
import { byEffort, FULL, seedAt } from '../../support/effort.ts';
import { randomFrom } from '../../support/random.ts';
import { run } from '../../support/runs.ts';
import { describeWith } from '../../support/tools.ts';
import { RIGHT, victim } from '../faults/victim.ts';
import { expectCoverage, Target, trialsOn } from './targets.ts';

describe.each([
  [8, 5],
  [16, 6],
  [32, 7],
  [64, 8],
])('the SECDED code for %i bits', (dataBits, checkBits) => {
  const code = secdedCode(dataBits);
  const columns = [...code.columns, ...Array.from({ length: checkBits }, (_, bit) => 1 << bit)];

  it(`has ${checkBits} check bits and locates every single flip`, () => {
    expect(code.checkBits).toBe(checkBits);
    expect(columns.map((column) => locateError(code, column))).toEqual(
      columns.map((_, bit) =>
        bit < dataBits ? { part: 'data', bit } : { part: 'check', bit: bit - dataBits },
      ),
    );
  });

  it('takes no double flip for a single one or for none', () => {
    const pairs = columns.flatMap((a, i) => columns.slice(0, i).map((b) => a ^ b));
    expect(pairs.filter((syndrome) => syndrome === 0 || locateError(code, syndrome))).toEqual([]);
  });
});

describeWith([CROSS_GCC], 'check bits in the machine', () => {
  const strike = (scheme, ...faults) =>
    run(victim(), { schemes: [scheme], faults: faults.map((fault) => ({ cycle: 10_000, ...fault })) });
  const cached = (bit, more = {}) => ({ site: 'l1d.data', address: 'cached', bit, ...more });
  const HARMFUL = [
    cached(4),
    { site: 'l1d.tag', address: 'cached', bit: 2 },
    { site: 'l1d.state', address: 'cached', bit: 1 },
    { site: 'l1i.data', address: '_start+20', bit: 20 },
    { site: 'directory', address: 'cold' },
    { site: 'memory', address: 'cold' },
  ];

  it.each(HARMFUL)('ECC corrects, and parity detects, %j', (fault) => {
    expect(run(victim(), { faults: [{ cycle: 10_000, ...fault }] }).outcome).toMatch(/sdc|crash|hang/);
    expect(strike('ecc', fault)).toMatchObject({ outcome: 'recovered', output: RIGHT, recoveries: 1 });
    expect(strike('parity', fault)).toMatchObject({ outcome: 'due', output: '', alarms: 1 });
  });

  it('protect only the chosen arrays', () => {
    const register = { site: 'core.register', index: 8, bit: 1 };
    expect(strike('ecc', register).outcome).toBe('sdc');
    expect(strike({ id: 'ecc', arrays: ['core.register'] }, register).outcome).toBe('recovered');
    expect(strike({ id: 'ecc', arrays: ['core.register'] }, cached(4)).outcome).toBe('sdc');
  });

  it('ECC detects two flips in a word, and parity misses them', () => {
    expect(strike('ecc', cached([3, 4])).outcome).toBe('due');
    expect(strike('parity', cached([3, 4])).outcome).toBe('sdc');
    expect(strike({ id: 'ecc', word: 8 }, cached([3, 12])).outcome).toBe('recovered');
  });

  it('ECC miscorrects some triple flips and detects the rest', () => {
    const results = Array.from({ length: 30 }, (_, bit) => strike('ecc', cached([0, 1, bit + 2])));
    expect(new Set(results.map(({ outcome }) => outcome))).toEqual(new Set(['sdc', 'due']));
    expect(results.find(({ outcome }) => outcome === 'sdc').corruption.followsRecovery).toBe(true);
  });

  it('scrubbing corrects a flip before a second joins it', () => {
    const flips = [cached(3, { cycle: 5000 }), cached(4, { cycle: 25_000 })];
    expect(strike('ecc', ...flips).outcome).toBe('due');
    expect(strike({ id: 'ecc', scrubInterval: 10 }, ...flips).outcome).toBe('recovered');
  });

  it('are fault sites themselves, and count as storage', () => {
    const result = strike('ecc', { site: 'ecc.l1d.data', address: 'cached', bit: 0 });
    expect(result.outcome).toBe('recovered');
    expect(result.storage['ecc.l1d.data']).toBe(result.storage['l1d.data'] / 8);
  });
});

it.each(['ecc', 'parity'])('%s raises no false alarm and changes no output', FULL, (scheme) => {
  for (const cores of [1, 2, 3, 8]) {
    const machine = {
      cores,
      l1d: { size: '1 KiB' },
      coherence: { kind: cores % 2 ? 'directory' : 'snooping' },
    };
    const { output, cycles } = run('radix', { machine });
    expect(run('radix', { machine, schemes: [scheme] })).toMatchObject({
      output,
      cycles,
      alarms: 0,
      recoveries: 0,
    });
  }
});

describeWith([CROSS_GCC], 'ECC', () => {
  it('lets no single flip in a first-level cache, or in its check bits, do harm', () => {
    const machine = { cores: 4, l1d: { size: '2 KiB' }, l1i: { size: '2 KiB' } };
    const target = new Target('ledger', { machine, schemes: ['ecc'] });
    const sites = target.simulation.sites.filter(({ id }) => /^(ecc\.)?l1/.test(id));
    const random = randomFrom(seedAt(0));
    const trials = trialsOn(target, random, (cycle) => {
      const { id, entries, width } = random.pick(sites);
      return {
        site: id,
        core: random.below(4),
        index: random.below(entries),
        bit: random.below(width),
        cycle,
      };
    });
    expectCoverage(
      trials,
      { harmful: byEffort({ quick: 2, full: 15, soak: 200 }) },
      ({ faults }) => target.expect(['masked', 'recovered'], faults).outcome === 'recovered',
    );
  });
});
