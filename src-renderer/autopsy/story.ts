/** Puts what a replay found in the order in which it happened. */
import type { Autopsy } from '../../src-sim/experiments/autopsy/autopsy.ts';
import type { Consumer } from '../../src-sim/experiments/autopsy/trace.ts';
import type { TimelineEvent } from '../../src-sim/machine/timeline.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import { endingTitle } from '../components/outcomes.ts';
import { sentence } from '../format.ts';

export interface Chapter {
  /** Absent for something that did not happen. */
  cycle?: number;
  title: string;
  text: string;
  /** The name of a colour token. */
  tone: string;
  place?: string;
  consumer?: Consumer;
}

const MOST_OF_A_KIND = 5;

function chapterOf({ cycle, kind, source, core, text, cost, backTo }: TimelineEvent): Chapter {
  const place = core === undefined ? source : `${source} on core ${core}`;
  if (kind === 'fault')
    return { cycle, place, title: 'The fault strikes', text: sentence(text), tone: 'outcome-sdc' };
  if (kind === 'alarm')
    return { cycle, place, title: 'The alarm is raised', text: sentence(text), tone: 'outcome-due' };
  const details = [
    sentence(text),
    backTo !== undefined && `The state is that of cycle ${grouped(backTo)}.`,
    cost && `It takes ${plural(cost.cycles, 'cycle')}, and undoes ${plural(cost.lostWork, 'cycle')} of work.`,
  ];
  const title = backTo === undefined ? 'The error is put right' : 'The machine rolls back';
  return { cycle, place, title, text: details.filter(Boolean).join(' '), tone: 'outcome-recovered' };
}

function chaptersOf(events: TimelineEvent[], kind: TimelineEvent['kind'], count: number): Chapter[] {
  const chapters = events
    .filter((event) => event.kind === kind)
    .slice(0, MOST_OF_A_KIND)
    .map(chapterOf);
  const last = chapters.at(-1);
  if (last && count > chapters.length)
    last.text += ` ${grouped(count - chapters.length)} more like it follow.`;
  return chapters;
}

export function storyOf({ experiment, result, consumer }: Autopsy): Chapter[] {
  const { events, faults, alarms, recoveries, outcome, detail, whole, reference } = result;
  const strikes = chaptersOf(events, 'fault', events.filter(({ kind }) => kind === 'fault').length);
  const where = faults.find(({ struck }) => struck === strikes[0]?.cycle)?.function;
  if (where) strikes[0].text += ` The core is running the function ${where}.`;
  const use: Chapter[] = consumer
    ? [
        {
          cycle: consumer.cycle,
          title: 'An instruction first goes wrong',
          place: `core ${consumer.core}`,
          text: '',
          tone: 'accent',
          consumer,
        },
      ]
    : [];
  const happened = [
    ...strikes,
    ...use,
    ...chaptersOf(events, 'alarm', alarms),
    ...chaptersOf(events, 'recovery', recoveries),
  ];
  const isNoticed = alarms + recoveries > 0;
  const absence = (isAbsent: boolean, title: string, text: string): Chapter[] =>
    isAbsent && reference ? [{ title, text, tone: 'line-strong' }] : [];
  const unused = absence(
    !consumer,
    'No instruction goes wrong',
    `Until ${isNoticed ? 'the error is noticed' : 'the end'}, every instruction that runs has the operands and the result that it has without the fault.`,
  );
  const unnoticed = absence(
    !isNoticed,
    'No alarm is raised',
    experiment.schemes.length > 0 ? 'No scheme notices anything.' : 'The machine has no protection.',
  );
  const late = whole.cycles - (reference?.cycles ?? whole.cycles);
  const timing =
    late === 0
      ? ''
      : `That is ${plural(Math.abs(late), 'cycle')} ${late > 0 ? 'later' : 'earlier'} than the fault-free run ends.`;
  return [
    ...happened.sort((a, b) => (a.cycle ?? 0) - (b.cycle ?? 0)).toSpliced(1, 0, ...unused),
    ...unnoticed,
    {
      cycle: whole.cycles,
      title: endingTitle(result),
      text: `${detail && sentence(detail)} ${timing}`.trim(),
      tone: `outcome-${outcome}`,
    },
  ];
}
