/** The tables of a comparison. */
import type { Compared } from '../../src-main/lab/api.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import { shown, shownShare } from '../charts/estimates.ts';
import type { Table } from '../charts/table.ts';
import { JUDGED } from '../components/outcomes.ts';
import { change } from '../format.ts';
import { declarationsAlong, describeValue, labelAlong } from '../forms/settings.ts';
import { catalogue, experimentFields } from '../shell/catalogue.ts';
import { COSTS } from './costs.ts';
import { RESPONSES } from './figures.ts';
import { caveatOf, letterOf } from './letters.ts';
import { scopesOf } from './scopes.ts';

const NONE = '–';

const nameOf = ({ runs }: Compared, place: number): string =>
  `${letterOf(place)}: ${runs[place].name}${caveatOf(runs[place])}`;
const lettersOf = ({ runs }: Compared): string[] => runs.map((_, place) => letterOf(place));

function intervalsOf({ runs }: Compared): string {
  const levels = new Set(runs.flatMap(({ experiment }) => experiment.campaign?.confidence ?? []));
  return `Intervals and bounds are at ${[...levels].map((level) => `${Number((100 * level).toFixed(2))}%`).join(' or ')} confidence.`;
}

export function costTable(compared: Compared): Table {
  return {
    title: 'Runs',
    note: 'Overheads are against A, the baseline.',
    columns: ['Run', 'Outcome', 'Cycles', ...COSTS.map(({ label }) => label)],
    firstNumber: 2,
    rows: compared.runs.map(({ outcome, finished, result }, place) => [
      nameOf(compared, place),
      outcome ?? plural(finished, 'trial'),
      grouped(result.cycles),
      ...COSTS.map(({ key }) => (place === 0 ? NONE : change(compared.overheads[place][key]))),
    ]),
  };
}

/** All storage together, and then each site that is no part of that. */
export function outcomeTables(compared: Compared): Table[] {
  const scopes = scopesOf(compared);
  const isTotalled = scopes[0]?.label === 'All storage';
  return scopes
    .filter(({ isStorage }, index) => index === 0 || !isStorage || !isTotalled)
    .map(({ label, members }, index) => {
      const isTotal = isTotalled && index === 0;
      return {
        title: isTotal ? 'Outcomes in storage' : `Outcomes at ${label}`,
        note: `${isTotal ? 'Each site is weighted by its size, and expected failures are in bit-cycles. ' : ''}${intervalsOf(compared)}`,
        columns: ['Campaign', ...JUDGED, 'Expected failures', ...(isTotal ? ['Over A'] : [])],
        firstNumber: 1,
        rows: members.map(({ place, shares, expectedFailures }) => {
          const ratio = compared.failureRatios[place];
          return [
            nameOf(compared, place),
            ...JUDGED.map((outcome) => shownShare(shares[outcome])),
            expectedFailures ? shown(expectedFailures) : NONE,
            ...(isTotal ? [place === 0 ? NONE : ratio === null ? 'n/a' : shown(ratio, '×')] : []),
          ];
        }),
      };
    });
}

export function responseTables(compared: Compared): Table[] {
  const rows = compared.responses.map((response, place) => [
    nameOf(compared, place),
    ...RESPONSES.map(([key]) => {
      if (!response[key]) return NONE;
      const { low, high, tail } = response[key];
      return {
        text: low < high ? `${grouped(low)} to ${grouped(high)}` : grouped(low),
        range: tail === undefined ? undefined : `95% within ${grouped(tail)}`,
      };
    }),
  ]);
  if (rows.every((row) => row.slice(1).every((cell) => cell === NONE))) return [];
  const note = compared.summaries.some(Boolean)
    ? 'In cycles. For a campaign, the bin that holds the median.'
    : 'In cycles.';
  return [
    {
      title: 'Detection and recovery',
      note,
      columns: ['Run', ...RESPONSES.map(([, label]) => label)],
      firstNumber: 1,
      rows,
    },
  ];
}

/** Declared settings are shown as the wizard shows them, and the rest as an experiment file has them. */
export function differenceTable(compared: Compared): Table {
  const fields = experimentFields();
  const rows = compared.differences.map(({ path, values }) => {
    const chain = declarationsAlong(fields, path);
    const parameter = chain.at(-1);
    const describe = (value: string): string =>
      parameter && parameter.kind !== 'group' ? describeValue(parameter, value.split(', ')) : value;
    return [
      labelAlong(chain.slice(-2)) || path,
      ...values.map((value) => (value === null ? NONE : describe(value))),
    ];
  });
  return {
    title: 'Settings that differ',
    note: rows.length > 0 ? '' : 'None',
    columns: ['Setting', ...lettersOf(compared)],
    firstNumber: Infinity,
    rows,
  };
}

export function statisticTable(compared: Compared): Table {
  const all = compared.runs.map(({ result }): Record<string, number | undefined> => result.stats);
  const rows = catalogue.statistics
    .filter(({ name }) => all.some((stats) => stats[name]))
    .map(({ name, label, unit }) => [
      label,
      unit,
      ...all.map(({ [name]: value }) => {
        const base = all[0][name];
        return value === undefined
          ? NONE
          : { text: grouped(value), range: base && value !== base ? change(value / base - 1) : undefined };
      }),
    ]);
  const note = `Summed over the cores, with each change from the baseline${compared.summaries.some(Boolean) ? '. A campaign has those of its fault-free run.' : ''}`;
  return {
    title: 'Statistics',
    note,
    columns: ['Statistic', 'Unit', ...lettersOf(compared)],
    firstNumber: 2,
    rows,
  };
}
