import { CATALOGUE, parameterRows } from '#simulator';
import { expect, it } from 'vitest';
import { expectGenerated, tableOf } from '../support/docs.ts';
import { run } from '../support/runs.ts';

const code = (text) => `\`${text}\``;
/** A long list of arrays would stretch the whole table. */
const brief = (text) => (text.length > 60 ? 'see `faultline list parameters`' : text);

it.each([
  [
    'parameters',
    ['Setting', 'Default', 'Values', 'Meaning'],
    parameterRows().map((row) => [code(row.id), brief(row.default), brief(row.values), row.help]),
  ],
  ['presets', ['Preset', 'Machine'], CATALOGUE.presets.map(({ id, summary }) => [code(id), summary])],
  [
    'statistics',
    ['Name', 'Unit', 'Meaning'],
    CATALOGUE.statistics.map(({ name, unit, help }) => [code(name), unit, help]),
  ],
])('the reference page has the declared %s', (name, columns, rows) =>
  expectGenerated('docs/reference.md', name, tableOf(columns, rows)),
);

it('a machine with every part counts exactly the statistics that are declared', () => {
  const machine = { cores: 1, victim: { entries: 2 }, prefetcher: { kind: 'stride' } };
  const { stats } = run('sha', {
    preset: 'out-of-order-8',
    machine,
    schemes: CATALOGUE.schemes.map(({ id }) => id),
  });
  expect(Object.keys(stats).sort()).toEqual(CATALOGUE.statistics.map(({ name }) => name).sort());
});
