/** What a timeline makes of events, knowing nothing of the schemes that they come from. */
import type { TimelineEvent } from '../../../src-sim/machine/timeline.ts';
import { grouped } from '../../../src-sim/text.ts';
import { coresText } from '../../format.ts';

/** Events that are drawn alike, and shown or hidden together. */
export interface Sort {
  key: string;
  title: string;
  kind: TimelineEvent['kind'];
  /** The name of a colour token. */
  tone: string;
  /** In order of their cycles. */
  events: TimelineEvent[];
}

/** An incident takes the colour of the outcome that it tends to bring. */
const INCIDENT_TONES = { fault: 'outcome-sdc', alarm: 'outcome-due', recovery: 'outcome-recovered' };
/** Those of the series that no incident's colour resembles. */
const ACTIVITY_TONES = ['series-0', 'series-5', 'series-1', 'series-7', 'muted'];
const KINDS: TimelineEvent['kind'][] = ['activity', 'fault', 'alarm', 'recovery'];

export const isIncident = ({ kind }: Pick<TimelineEvent, 'kind'>): boolean => kind !== 'activity';

export const toneOf = ({ kind }: TimelineEvent): string =>
  kind === 'activity' ? 'muted' : INCIDENT_TONES[kind];

export function titleOf({ kind, label, source, backTo }: TimelineEvent): string {
  return label ?? (kind === 'activity' ? source : backTo === undefined ? kind : 'rollback');
}

export const keyOf = (event: TimelineEvent): string => `${event.kind} ${titleOf(event)}`;

/** Activities first, as they are drawn underneath. Within a kind, in the order of their first events. */
export function sortsOf(events: readonly TimelineEvent[]): Sort[] {
  const groups = Map.groupBy(events, keyOf);
  return [...groups]
    .sort(([, [a]], [, [b]]) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind))
    .map(([key, members], place) => ({
      key,
      title: titleOf(members[0]),
      kind: members[0].kind,
      tone: isIncident(members[0]) ? toneOf(members[0]) : ACTIVITY_TONES[place % ACTIVITY_TONES.length],
      events: members.toSorted((a, b) => a.cycle - b.cycle),
    }));
}

/** Empty for the whole machine. */
export const coresOf = ({ core, cores }: TimelineEvent): number[] =>
  cores ?? (core === undefined ? [] : [core]);

/** The cycles that an event covers, from the state that it restored to its end. */
export const extentOf = ({ cycle, backTo = cycle, until = cycle }: TimelineEvent): [number, number] => [
  Math.min(backTo, cycle),
  Math.max(until, cycle),
];

/** Such as `cycles 1,000 to 1,200 · rebound · cores 1, 2 · back 400 to cycle 600`. */
export function circumstancesOf(event: TimelineEvent): string {
  const { cycle, until = cycle, backTo, source } = event;
  return [
    until > cycle ? `cycles ${grouped(cycle)} to ${grouped(until)}` : `cycle ${grouped(cycle)}`,
    source,
    coresOf(event).length > 0 && coresText(coresOf(event)),
    backTo !== undefined && `back ${grouped(cycle - backTo)} to cycle ${grouped(backTo)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
