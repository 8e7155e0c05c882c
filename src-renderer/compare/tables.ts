/** The tables of a comparison. */
import type { Compared } from '../../src-main/lab/api.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import { reachedText } from '../campaign/precision.ts';
import { EACH_SITE_EQUALLY, outcomesIn } from '../campaign/scopes.ts';
import { shown, shownShare } from '../charts/estimates.ts';
import type { Table } from '../charts/table.ts';
import { change } from '../format.ts';
import { declarationsAlong, describeValue, labelAlong } from '../forms/settings.ts';
import { catalogue, experimentFields } from '../shell/catalogue.ts';
import { COSTS } from './costs.ts';
import { RESPONSES } from './figures.ts';
import { caveatOf, letterOf } from './letters.ts';
import { ALL_STORAGE, ALL_TRIALS, scopesOf } from './scopes.ts';

const NONE = '–';

const TOTALS: Record<string, { title: string; note: string } | undefined> = {
  [ALL_TRIALS]: {
    title: 'Outcomes of all trials',
    note: 'Every trial has the same weight, whatever its site. ',
  },
  [EACH_SITE_EQUALLY]: {
    title: 'Outcomes at all sites',
    note: "Each share is the mean of the sites' shares, whatever their sizes and trials. ",
  },
  [ALL_STORAGE]: {
    title: 'Outcomes in storage',
    note: 'Each site is weighted by its size, and expected failures are in bit-cycles. ',
  },
};

const nameOf = ({ runs }: Compared, place: number): string =>
  `${letterOf(place)}: ${runs[place].name}${caveatOf(runs[place])}`;
const lettersOf = ({ runs }: Compared): string[] => runs.map((_, place) => letterOf(place));

function intervalsOf({ runs }: Compared): string {
  const levels = new Set(runs.flatMap(({ experiment }) => experiment.campaign?.confidence ?? []));
  return `Intervals and bounds are at ${[...levels].map((level) => `${Number((100 * level).toFixed(2))}%`).join(' or ')} confidence.`;
}

/** A campaign's trials, and the precision that they reached if it went by one. */
export function trialsText(trials: number, summary: Compared['summaries'][number]): string {
  const precision = summary?.precision;
  return plural(trials, 'trial') + (precision ? `, ${reachedText(precision)}` : '');
}

export function costTable(compared: Compared): Table {
  return {
    title: 'Runs',
    note: 'Overheads are against A, the baseline.',
    columns: ['Run', 'Outcome', 'Cycles', ...COSTS.map(({ label }) => label)],
    firstNumber: 2,
    rows: compared.runs.map(({ outcome, finished, result }, place) => [
      nameOf(compared, place),
      outcome
        ? `${outcome}${result.exitCode ? `, exit code ${result.exitCode}` : ''}`
        : trialsText(finished, compared.summaries[place]),
      grouped(result.cycles),
      ...COSTS.map(({ key }) => (place === 0 ? NONE : change(compared.overheads[place][key]))),
    ]),
  };
}

/** The totals, and then each site that is no part of the totals of storage. */
export function outcomeTables(compared: Compared): Table[] {
  const scopes = scopesOf(compared);
  const isTotalled = scopes.some(({ label }) => label === ALL_STORAGE);
  return scopes
    .filter(({ label, isStorage }) => label === ALL_STORAGE || !isStorage || !isTotalled)
    .map(({ label, members }) => {
      const isTotal = label === ALL_STORAGE;
      const { title = `Outcomes at ${label}`, note = '' } = TOTALS[label] ?? {};
      const outcomes = outcomesIn(...members.map(({ shares }) => shares));
      const hasExpected = members.some(({ expectedFailures }) => expectedFailures);
      return {
        title,
        note: note + intervalsOf(compared),
        columns: [
          'Campaign',
          ...outcomes,
          hasExpected ? 'Expected failures' : 'Any failure',
          ...(isTotal ? ['Over A'] : []),
        ],
        firstNumber: 1,
        rows: members.map(({ place, shares, expectedFailures }) => {
          const ratio = compared.failureRatios[place];
          return [
            nameOf(compared, place),
            ...outcomes.map((outcome) => shares[outcome]).map((share) => (share ? shownShare(share) : NONE)),
            expectedFailures ? shown(expectedFailures) : hasExpected ? NONE : shownShare(shares.failure),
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
