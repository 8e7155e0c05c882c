/** The charts of a comparison. One that would be empty has no views. */
import type { Compared } from '../../src-main/lab/api.ts';
import type { Cost } from '../../src-sim/experiments/comparison.ts';
import { cyclesByCause } from '../charts/causes.ts';
import { bars, type Series, withFootnote } from '../charts/configs.ts';
import { scaled } from '../charts/estimates.ts';
import type { Figure } from '../charts/figure.ts';
import { cumulativeOf } from '../charts/histograms.ts';
import { estimates } from '../charts/intervals.ts';
import { curves, tradeOff } from '../charts/plots.ts';
import { JUDGED } from '../components/outcomes.ts';
import { catalogue } from '../shell/catalogue.ts';
import { COSTS } from './costs.ts';
import { caveatOf, letterOf } from './letters.ts';
import { scopesOf } from './scopes.ts';

const LONGEST_LABEL = 30;
const MOST_PARTS = 8;
/** Of the largest part. A smaller one would be too thin to see. */
const LEAST_PART = 0.002;
/** Where the names under a chart would be longer than this, only letters stand there. */
const ROOM_FOR_NAMES = 66;

const labelsOf = ({ runs }: Compared): string[] =>
  runs.map((run, place) => {
    const letters = [...run.name];
    // Names tend to differ at their ends.
    const brief =
      letters.length > LONGEST_LABEL
        ? [...letters.slice(0, 10), '…', ...letters.slice(11 - LONGEST_LABEL)]
        : letters;
    return `${letterOf(place)}: ${brief.join('')}${run.assumedLatency === null ? '' : '†'}${run.outcome === 'sdc' ? '‡' : ''}`;
  });

const rowsHigh = ({ runs }: Compared, each: number): number => Math.max(180, 100 + each * runs.length);

/** Those in which the runs differ, or else the first. */
function costsOf({ overheads }: Compared): typeof COSTS {
  const varied = COSTS.filter(({ key }) => overheads.some((overhead) => overhead[key]));
  return varied.length > 0 ? varied : COSTS.slice(0, 1);
}

function tradeOffFigure(compared: Compared): Figure {
  const { overheads, summaries, fronts, ranked } = compared;
  const isPartial = summaries.some((summary) => summary?.outsideStorage);
  const unit = `expected failures${isPartial ? ' in storage' : ''}, bit-cycles`;
  const views = costsOf(compared).flatMap(({ key, label }) => {
    const points = labelsOf(compared).flatMap((name, place) => {
      const [cost, failures] = [overheads[place][key], summaries[place]?.storage?.expectedFailures];
      return cost !== null && failures && ranked.includes(place)
        ? { label: name, colour: place, cost: 100 * cost, failures }
        : [];
    });
    const front = fronts[key].flatMap((place) => points.filter(({ colour }) => colour === place));
    const make = (): ReturnType<typeof tradeOff> =>
      tradeOff(`${label.toLowerCase()}, % over the baseline`, unit, points, front);
    return points.length > 1 ? { label, make } : [];
  });
  const note =
    'Nothing beats a filled point in both cost and failures. Where whiskers overlap, more trials could change that.';
  return { title: 'Trade-off', note, height: 270, views };
}

function outcomeFigure(compared: Compared): Figure {
  const longest = Math.max(...labelsOf(compared).map(({ length }) => length));
  const isAtRate = compared.runs.some(({ experiment }) => experiment.campaign?.meanInterval);
  const views = scopesOf(compared).map(({ label, members }) => {
    const names = members.map(({ place }) =>
      members.length * longest > ROOM_FOR_NAMES
        ? labelsOf(compared)[place].replace(/:.*?([†‡]*)$/s, '$1')
        : labelsOf(compared)[place],
    );
    const series = JUDGED.slice(1).map((outcome) => ({
      label: outcome,
      tone: `outcome-${outcome}`,
      data: members.map(({ shares }) => scaled(shares[outcome], 100)),
    }));
    return { label, make: () => estimates(isAtRate ? '% of runs' : '% of faults', '', names, series) };
  });
  return {
    title: 'Outcome shares',
    note: `The rest are masked${isAtRate ? ', or had no fault' : ''}. A whisker without a bar bounds an outcome seen rarely or never.`,
    height: 270,
    views,
  };
}

function costFigure(compared: Compared): Figure {
  const series = COSTS.map(({ key, label }) => ({
    label,
    data: compared.overheads.map(({ [key]: excess }) => (excess === null ? null : 100 * (1 + excess))),
  }));
  const make = (): ReturnType<typeof bars> => bars('% of the baseline', labelsOf(compared), series, false);
  return {
    title: 'Cost',
    note: 'Whatever passes 100% is overhead.',
    height: rowsHigh(compared, 36),
    views: [{ label: '', make }],
  };
}

/** The largest parts, and the rest as one. */
function partsOf({ sources }: Compared, cost: Cost): Series[] {
  const sizeOf = (name: string): number =>
    Math.max(...sources.map((source) => Math.abs(source[cost]?.[name] ?? 0)));
  const names = [...new Set(sources.flatMap((source) => Object.keys(source[cost] ?? {})))].sort(
    (a, b) => sizeOf(b) - sizeOf(a),
  );
  const shown = names
    .filter((name) => name !== 'other' && sizeOf(name) > LEAST_PART * sizeOf(names[0]))
    .slice(0, cost === 'cycles' ? Infinity : MOST_PARTS);
  const rest = names.filter((name) => !shown.includes(name));
  const sums = (some: string[]): number[] =>
    sources.map((source) => 100 * some.reduce((sum, name) => sum + (source[cost]?.[name] ?? 0), 0));
  const causes = catalogue.statistics
    .filter(({ name }) => name.startsWith('cycles.'))
    .map(({ name }) => name);
  return [
    ...shown.map((name) => ({
      label:
        catalogue.statistics.find((statistic) => statistic.name === name && cost !== 'storage')?.label ??
        name,
      colour: causes.includes(name) ? causes.indexOf(name) : undefined,
      data: sums([name]),
    })),
    ...(rest.length > 0 ? [{ label: 'Other', tone: 'muted', data: sums(rest) }] : []),
  ];
}

function sourceFigure(compared: Compared): Figure {
  const views = COSTS.flatMap(({ key, label }) => {
    const series = partsOf(compared, key);
    const make = (): ReturnType<typeof bars> =>
      bars(`% of the baseline's ${label.toLowerCase()}`, labelsOf(compared), series, true);
    return series.length > 0 ? { label, make } : [];
  });
  return {
    title: 'Where overhead comes from',
    note: 'The parts sum to the overhead. One to the left of zero is a saving.',
    height: rowsHigh(compared, 36),
    views,
  };
}

function causeFigure(compared: Compared): Figure {
  const rows = compared.runs.map(({ result: { stats, cycles } }, place) => {
    const all = Object.entries(stats).reduce(
      (sum, [name, count]) => sum + (name.startsWith('cycles.') ? count : 0),
      0,
    );
    return {
      label: labelsOf(compared)[place],
      cyclesOf: (name: string): number => (all > 0 ? (cycles * (stats[name] ?? 0)) / all : 0),
    };
  });
  const views = [{ label: '', make: () => cyclesByCause('cycles', rows) }];
  return {
    title: 'Cycles by cause',
    note: "The mean over the cores, so each bar is a run's length.",
    height: rowsHigh(compared, 30),
    views,
  };
}

export const RESPONSES = [
  ['detectionLatency', 'Detection latency'],
  ['recoveryTime', 'Recovery time'],
  ['lostWork', 'Lost work'],
] as const;

function responseFigure(compared: Compared): Figure {
  const campaigns = compared.summaries.flatMap((summary) => summary ?? []);
  const weighted = campaigns.filter(({ precision }) => precision).length;
  const basis =
    weighted === 0
      ? 'not weighted by site'
      : weighted === campaigns.length
        ? 'each by its weight'
        : 'weighted only in the campaigns by precision';
  const views = RESPONSES.flatMap(([key, label]) => {
    const series = compared.summaries.flatMap((summary, place) => {
      const points = summary ? cumulativeOf(summary.distributions[key]) : [];
      return points.length > 0 ? { label: labelsOf(compared)[place], points, place } : [];
    });
    const plot = {
      x: { label: `${label.toLowerCase()}, cycles`, isLog: true },
      y: { label: `% of ${weighted > 0 ? 'faults' : 'trials'} within it` },
      series,
    };
    return series.length > 0
      ? {
          label,
          make: () =>
            curves(
              plot,
              series.map(({ place }) => place),
            ),
        }
      : [];
  });
  return {
    title: 'Response times',
    note: `Of the trials that have one, ${basis}. Within a bin, the line is drawn straight.`,
    height: rowsHigh(compared, 30),
    views,
  };
}

/** Explains the marks on the runs' labels, in the picture itself. */
function footnoted(figure: Figure, { runs }: Compared): Figure {
  const text = [
    runs.some(caveatOf) && '† Detection is assumed, not simulated.',
    runs.some(({ outcome }) => outcome === 'sdc') && '‡ Ended with a wrong result.',
  ]
    .filter(Boolean)
    .join(' ');
  if (!text) return figure;
  return {
    ...figure,
    height: figure.height + 16,
    views: figure.views.map(({ label, make }) => ({ label, make: () => withFootnote(make(), text) })),
  };
}

export const figuresOf = (compared: Compared): Figure[] =>
  [tradeOffFigure, outcomeFigure, costFigure, sourceFigure, causeFigure, responseFigure]
    .map((make) => make(compared))
    .filter(({ views }) => views.length > 0)
    .map((figure) => footnoted(figure, compared));
