import type { Compared } from '../../../src-main/lab/api.ts';
import { titleOfView } from '../../charts/figure.ts';
import { svgOf } from '../../charts/pictures.ts';
import { moment } from '../../format.ts';
import { lab } from '../../lab.svelte.ts';
import { bundleOffer, type Offer } from '../../library/exports.ts';
import { catalogue } from '../../shell/catalogue.ts';
import { figuresOf } from '../figures.ts';
import { letterOf } from '../letters.ts';
import { costTable, differenceTable, outcomeTables, responseTables, statisticTable } from '../tables.ts';
import { htmlOf, type Report } from './html.ts';
import { latexOf } from './latex.ts';

const MOST_OUTPUT = 20_000;

const mainTables = (compared: Compared): Report['tables'] => [
  costTable(compared),
  ...outcomeTables(compared),
  ...responseTables(compared),
];

function reportOf(compared: Compared, title: string): Report {
  return {
    title,
    origin: `Made by Faultline ${catalogue.version}, ${moment(new Date().toISOString())}.`,
    warnings: compared.warnings,
    tables: mainTables(compared),
    appendix: [differenceTable(compared), statisticTable(compared)],
    pictures: figuresOf(compared).flatMap((figure) =>
      figure.views.map(({ label, make }) => {
        const name = titleOfView(figure, label);
        return { title: name, note: figure.note, svg: svgOf(make, figure.height, name) };
      }),
    ),
    runs: compared.runs.map(
      ({ id, name, createdAt, simulatorVersion, tags, note, result: { output }, experiment }, place) => ({
        title: `${letterOf(place)}: ${name}`,
        facts: `${id}, made by Faultline ${simulatorVersion}, ${moment(createdAt)}.${tags.length > 0 ? ` Tagged ${tags.join(', ')}.` : ''}`,
        texts: {
          Note: note,
          Output: output.length > MOST_OUTPUT ? `${output.slice(0, MOST_OUTPUT)}…` : output,
          'Experiment file': JSON.stringify(experiment, null, 2),
        },
      }),
    ),
  };
}

export function comparisonOffers(compared: Compared, title: string): Offer[] {
  const ids = compared.runs.map(({ id }) => id);
  return [
    {
      title: 'Report',
      help: 'Every table and chart, in one file',
      suffix: '',
      formats: { html: async () => htmlOf(reportOf(compared, title)) },
    },
    {
      title: 'Tables',
      suffix: '',
      formats: {
        csv: () => lab.exportComparison(ids),
        tex: async () => latexOf(mainTables(compared), compared.warnings),
      },
    },
    bundleOffer(ids),
  ];
}
