import { CATALOGUE, circuitRows, parameterRows } from '#simulator';
import { expect, it } from 'vitest';
import { expectGenerated, tableOf } from '../support/docs.ts';
import { FULL } from '../support/effort.ts';
import { fitted } from '../support/machines.ts';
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
  [
    'circuits',
    ['Circuit', 'Setting', 'Default', 'Values', 'Meaning'],
    circuitRows().map((row) => [code(row.circuit), code(row.id), row.default, brief(row.values), row.help]),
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

it(
  'a machine with every part, under each scheme, counts exactly the statistics that are declared',
  FULL,
  () => {
    const machine = { cores: 1, victim: { entries: 2 }, prefetcher: { kind: 'stride' } };
    const experiments = [
      { preset: 'out-of-order-8', machine },
      ...CATALOGUE.schemes.map(({ id }) => fitted({ machine: { cores: 2 }, schemes: [id] })),
    ];
    const counted = experiments.flatMap((written) => Object.keys(run('sha', written).stats));
    expect([...new Set(counted)].sort()).toEqual(CATALOGUE.statistics.map(({ name }) => name).sort());
  },
);
