import {
  gapsAmong,
  obstacleTo,
  repeatsOf,
  resolveExperiment,
  SCHEMES,
  shortfallsOf,
  threatsOf,
  wholeFix,
  withFix,
  withSchemes,
} from '#simulator';
import { describe, expect, it } from 'vitest';
import { FULL, seeds } from '../../support/effort.ts';
import { randomMachine } from '../../support/machines.ts';
import { randomFrom } from '../../support/random.ts';
import { outputOf, run, start } from '../../support/runs.ts';

const resolved = (written) =>
  resolveExperiment({ workload: { name: 'fft', size: 'test' }, ...written }, true);
const fixed = (written) => withFix(resolved(written), wholeFix(resolved(written)));
const gapsFor = (written, ...faults) =>
  gapsAmong(resolved(written), threatsOf(faults.map((fault) => ({ cycle: 0, ...fault }))));
const isRight = ({ outcome }) => outcome === 'masked' || outcome === 'recovered';

const REVIVE = {
  schemes: ['revive'],
  machine: { coherence: { kind: 'directory' }, memory: { placement: 'pages' } },
};
const [CORE, PROCESSOR, MEMORY, NODE] = ['core', 'processor', 'memory', 'node'].map((part) => ({
  site: `${part}.dead`,
  core: 1,
}));
const LINK = { site: 'link.dead', index: 0 };
const HALF = { site: 'switch.dead', index: 1, half: 'east-west' };
/** As the schemes' pages state it. */
const CLAIMED = {
  safetynet: [LINK],
  revive: [NODE, CORE, PROCESSOR, MEMORY, LINK, HALF],
  rebound: [CORE, PROCESSOR],
  'tc-ftmp': [PROCESSOR, CORE],
  drsm: [CORE, PROCESSOR],
  'drsm-l': [PROCESSOR, CORE],
  dcc: [CORE],
};

describe('the fix for a scheme', () => {
  function expectSurvived(id, kill) {
    const result = run('fft', { ...fixed({ schemes: [id] }), faults: [{ ...kill, cycle: 120_000 }] });
    expect(result, `${id} ${kill.site}`).toMatchObject({
      outcome: kill.core === undefined ? 'masked' : 'recovered',
      output: outputOf('fft'),
    });
  }

  it.each(Object.keys(CLAIMED))('lets %s survive a kill on the default machine', (id) =>
    expectSurvived(id, CLAIMED[id][0]),
  );

  it.each(Object.keys(CLAIMED))('lets %s survive every other kill that it claims to', FULL, (id) => {
    for (const kill of CLAIMED[id].slice(1)) expectSurvived(id, kill);
    expect(gapsFor(fixed({ schemes: [id] }), CLAIMED[id][0])).toEqual([]);
  });

  it('leaves no warning, and gives a scheme that detects nothing an alarm', () => {
    for (const { id } of SCHEMES) expect(shortfallsOf(fixed({ schemes: [id] })), id).toEqual([]);
    expect(fixed({ schemes: ['undo-log'] }).detector.kind).toBe('assumed');
    expect(fixed({ schemes: ['argus', 'rebound'] }).detector.kind).toBe('none');
  });

  it('is only offered: a file without a spare keeps none', () => {
    const result = run('fft', { ...REVIVE, faults: [{ ...NODE, cycle: 120_000 }] });
    expect(result).toMatchObject({ outcome: 'due', detail: expect.stringMatching(/no spare is left/) });
  });
});

describe('a warning', () => {
  it('names the kills that lack a spare, and asks for one for each kill', () => {
    expect(shortfallsOf(resolved(REVIVE))).toMatchObject([
      {
        path: ['schemes', 0],
        message:
          'ReVive needs a spare to survive a dead core, processor, memory or node, and the machine has none',
        remedy: { fix: { 'machine.spares': 1 } },
      },
    ]);
    const one = { ...REVIVE, machine: { ...REVIVE.machine, spares: 1 } };
    expect(gapsFor(one, NODE, { ...CORE, cycle: 1 }, { ...CORE, cycle: 2 })).toMatchObject([
      {
        faults: [1, 2],
        message: expect.stringMatching(/earlier faults take its 1 spare/),
        remedy: { fix: { 'machine.spares': 3 } },
      },
    ]);
  });

  it('offers another scheme where no setting helps, and keeps those that can stay', () => {
    const [gap] = gapsFor({ schemes: ['ecc', 'safetynet'] }, NODE);
    expect(gap).toMatchObject({
      message: 'SafetyNet detects a dead node, but nothing here recovers from it',
      isDetected: true,
      remedy: { schemes: ['ecc', 'revive'], fix: { 'machine.spares': 1 } },
    });
    expect(gapsFor({ schemes: ['tmr'] }, CORE, { ...CORE, core: 2 }, { ...CORE, core: 5 })).toMatchObject([
      { faults: [2] },
    ]);
  });

  it('knows a network that has a way round from one that is cut', () => {
    const grid = (topology, cores) => ({
      machine: { cores, coherence: { kind: 'directory' }, network: { topology } },
    });
    expect(gapsFor({}, LINK)[0].remedy).toEqual({ fix: { 'machine.network.buses': 2 } });
    expect(gapsFor(grid('mesh', 4), LINK)).toEqual([]);
    expect(gapsFor(grid('mesh', 2), LINK)[0].remedy).toEqual({
      fix: { 'machine.network.topology': 'torus' },
    });
    expect(gapsFor(grid('torus', 4), { site: 'switch.dead', index: 1 })[0].remedy).toEqual({
      fix: { 'machine.network.switches': 'split' },
      half: 'east-west',
    });
  });

  it('is not given for a fault that only costs time', () => {
    const late = { site: 'message.delay' };
    expect(gapsFor(REVIVE, late, { site: 'predictor.btb', index: 0 }, { ...late, core: 1 })).toMatchObject([
      { faults: [2] },
    ]);
  });

  it('counts the flips in a word of a code, with interleaving', () => {
    const upset = { site: 'l1d.data', index: 0, bit: 60, width: 2 };
    expect(gapsFor({ schemes: ['ecc'] }, upset)).toMatchObject([{ isDetected: true }]);
    expect(gapsFor({ schemes: ['ecc'], machine: { l1d: { interleave: 2 } } }, upset)).toEqual([]);
  });

  const SITES = ['core.dead', 'processor.dead', 'memory.dead', 'node.dead', 'link.dead', 'switch.dead'];
  it.each(Object.keys(CLAIMED))(
    'agrees with the simulation of kills under %s, on random machines',
    FULL,
    (id) => {
      let survived = 0;
      for (const seed of seeds({ quick: 5, soak: 60 })) {
        const random = randomFrom(seed);
        const workload = random.pick(['bank', 'lu', 'radix']);
        const written = resolved({ machine: { ...randomMachine(random), quantum: 100 }, schemes: [id] });
        const fix = wholeFix(written);
        if (!fix) continue;
        const experiment = { ...withFix(written, fix), workload: {} };
        const faultFree = start(workload, experiment);
        const { whole } = faultFree.finish();
        const sites = faultFree.simulation.sites.filter((site) => SITES.includes(site.id));
        const site = random.pick(
          sites.filter((one) => seed % 2 || CLAIMED[id].some((kill) => kill.site === one.id)),
        );
        const { switches, topology } = experiment.machine.network;
        const fault = {
          site: site.id,
          cycle: random.below(whole.cycles / 2),
          ...(site.isPerCore
            ? { core: random.below(experiment.machine.cores) }
            : { index: random.below(site.entries) }),
          ...(site.id === 'switch.dead' &&
            switches === 'split' &&
            topology === 'torus' && { half: 'east-west' }),
        };
        // A part that the program never uses again is not missed, so only the promise of survival is held to.
        if (obstacleTo(withFix(written, fix), fault)) continue;
        const result = run(workload, { ...experiment, faults: [fault] });
        expect(isRight(result), `seed ${seed}: ${result.outcome}, ${result.detail}`).toBe(true);
        survived++;
      }
      expect(survived).toBeGreaterThan(0);
    },
  );
});

describe('a repeat under another scheme', () => {
  const repeats = (fault) => repeatsOf(resolved({ faults: [{ cycle: 120_000, ...fault }] }));
  const FLIP = { site: 'l1d.data', core: 0, address: 'samples+0x40', bit: 62 };

  it('offers first what covers the fault, and says why the others do not', () => {
    const [first, second] = repeats(FLIP);
    expect([first, second]).toMatchObject([
      { scheme: 'ecc', prospect: 'survives', fix: {} },
      { scheme: 'parity', prospect: 'detects' },
    ]);
    expect(repeats(FLIP).find(({ scheme }) => scheme === 'safetynet')).toMatchObject({
      prospect: 'uncovered',
      message: 'SafetyNet does not cover a fault in l1d.data',
    });
    expect(repeats(NODE).filter(({ prospect }) => prospect === 'survives')).toMatchObject([
      { scheme: 'revive', fix: { 'machine.spares': 1 } },
    ]);
    const ofData = repeats({ site: 'message.corrupt', leg: 'data', bit: 90 });
    expect(ofData.flatMap(({ scheme, prospect }) => (prospect === 'detects' ? scheme : []))).toEqual([
      'clouseau',
      'dvsc',
    ]);
    const register = repeats({ site: 'core.register', index: 10 }).find(({ scheme }) => scheme === 'ecc');
    expect(register.fix['schemes.ecc.arrays']).toContain('core.register');
  });

  it.each([{ site: 'core.pc', core: 1, bit: 30 }, { site: 'message.drop', leg: 'data' }, CORE])(
    'keeps its promise for %j, which does harm unprotected',
    FULL,
    (fault) => {
      const original = resolved({ faults: [{ cycle: 120_000, ...fault }] });
      expect(isRight(run('fft', original))).toBe(false);
      const promising = repeatsOf(original).filter(({ prospect }) => prospect === 'survives');
      expect(promising.length).toBeGreaterThan(1);
      for (const { scheme, fix } of promising) {
        const result = run('fft', withFix(withSchemes(original, [scheme]), fix));
        expect(isRight(result), `${scheme}: ${result.outcome}, ${result.detail}`).toBe(true);
      }
    },
  );
});
