/** Each worked example must really show what its lesson says. */
import { expect, it } from 'vitest';
import { EXAMPLES } from '../../src-renderer/help/examples.ts';
import { GLOSSARY, glossed } from '../../src-renderer/help/glossary.ts';
import { PATIENTLY } from '../support/cli.ts';
import { sampleOf } from '../support/effort.ts';
import { openTestLab } from '../support/lab.ts';
import { scratchFolders } from '../support/scratch.ts';

const newFolder = scratchFolders();
const bitsOf = ({ result }) => Object.values(result.storage).reduce((sum, bits) => sum + bits);
const outcomesOf = (runs) => runs.map(({ outcome }) => outcome);
const rollbackOf = ({ result }) => result.events.find(({ backTo }) => backTo !== undefined);

const CLAIMS = {
  async 'one-bit'({ ids, finished }) {
    const runs = await Promise.all(ids.map(finished));
    expect(outcomesOf(runs)).toEqual(['sdc', 'due', 'recovered']);
    expect(runs[0].result.exitCode).toBe(0);
    const [bare, parity, ecc] = runs.map(bitsOf);
    expect((ecc - bare) / (parity - bare)).toBeCloseTo(1, 1);
  },

  async masking({ ids, api, finished }) {
    await Promise.all(ids.map(finished));
    const [bare, ecc] = (await Promise.all(ids.map(api.campaign))).map(
      ({ summary }) => summary.storage.shares,
    );
    expect(bare.masked.low).toBeGreaterThan(0.5);
    expect(bare.failure.low).toBeGreaterThan(0);
    expect(ecc.recovered.low).toBeGreaterThan(0);
    expect(ecc.failure.value).toBe(0);
    expect(ecc.failure.high).toBeGreaterThan(0);
  },

  async interleaving({ ids, finished }) {
    const runs = await Promise.all(ids.map(finished));
    expect(outcomesOf(runs)).toEqual(['due', 'recovered']);
    expect(runs[1].result.stats['ecc.corrected']).toBe(2);
  },

  async 'lost-message'({ ids, finished }) {
    const [bare, safe] = await Promise.all(ids.map(finished));
    expect(outcomesOf([bare, safe])).toEqual(['hang', 'recovered']);
    expect(bare.result.deadlock.waits.map(({ what }) => what).join()).toContain('for the data of');
    expect(safe.result.events.find(({ kind }) => kind === 'alarm').source).toBe('safetynet');
    expect(rollbackOf(safe).cores).toHaveLength(4);
  },

  async interval({ ids, finished }) {
    const [often, seldom] = await Promise.all(ids.map(finished));
    expect(outcomesOf([often, seldom])).toEqual(['recovered', 'recovered']);
    expect(seldom.result.reference.cycles).toBeLessThan(often.result.reference.cycles);
    expect(rollbackOf(seldom).cost.lostWork).toBeGreaterThan(2 * rollbackOf(often).cost.lostWork);
  },

  async 'dead-node'({ ids, finished }) {
    const [bare, revived] = await Promise.all(ids.map(finished));
    expect(outcomesOf([bare, revived])).toEqual(['hang', 'recovered']);
    const stages = revived.result.events
      .filter(({ core }) => core === 2)
      .map(({ label, kind }) => label ?? kind);
    expect(stages.join(' ')).toMatch(/fault alarm .*spare rebuild rebuild/);
    expect(rollbackOf(revived).cores).toHaveLength(8);
    const rebuild = revived.result.events.findLast(({ label }) => label === 'rebuild');
    expect(rebuild.until).toBeGreaterThan(rollbackOf(revived).until);
  },

  async 'local-rollback'({ ids, finished }) {
    const runs = await Promise.all(ids.map(finished));
    expect(outcomesOf(runs)).toEqual(['recovered', 'recovered']);
    const [global, local] = runs.map((run) => rollbackOf(run).cores);
    expect(global).toHaveLength(8);
    expect(local).toContain(2);
    expect(local.length).toBeLessThan(8);
  },

  async 'by-hand'({ ids: [id], api, finished }) {
    await expect.poll(async () => (await api.progress(id)).seeking, PATIENTLY).toBeNull();
    const { core, index, bit } = await api.suggestLine(id, 'l1d.data', 0);
    await api.inject(id, { site: 'l1d.data', core, index, bit });
    await api.setPace(id, null);
    await api.resume(id);
    expect((await finished(id)).outcome).toBe('sdc');
  },
};

it.each(sampleOf(EXAMPLES, 4))('shows what "$title" claims', async ({ id, runs, options }) => {
  const { api, finished } = openTestLab(newFolder());
  const ids = await Promise.all(runs.map(({ draft }) => api.start(draft, options)));
  await CLAIMS[id]({ ids, api, finished });
});

it("marks a term's first mention, though not within a word or an id, and changes no text", () => {
  const text = 'SDC and AVF under MESI. The AVF of directory.sharers BENEFITS, as SDC does.';
  const pieces = glossed(text);
  expect(pieces.map((piece) => piece.text).join('')).toBe(text);
  expect(pieces.flatMap(({ term }) => term?.title ?? [])).toEqual(['SDC', 'AVF', 'MOESI']);
});

it('leads from each spelling to its own term', () => {
  for (const term of GLOSSARY.flatMap(({ terms }) => terms))
    for (const word of term.words) expect(glossed(`a ${word}.`)[1], word).toEqual({ text: word, term });
});
