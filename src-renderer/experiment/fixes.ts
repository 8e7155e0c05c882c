/** Makes the changes that the lab offers for a scheme that does not fit its machine. */
import type { DraftOptions } from '../../src-main/lab/api.ts';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import { listed } from '../../src-sim/text.ts';
import {
  declarationsAlong,
  describeValue,
  labelAlong,
  type Path,
  setValueAt,
  valueAt,
} from '../forms/settings.ts';
import { lab } from '../lab.svelte.ts';
import { experimentFields } from '../shell/catalogue.ts';

export type Fix = NonNullable<Problem['fix']>;
type Fixable = Record<string, unknown> & Pick<Experiment, 'schemes'> & { sweep?: object };

/** One change can bring another need to light. */
const MOST_ROUNDS = 4;

/** A path names a scheme by its id, and a draft lists it by number. */
function placeOf(path: string, { schemes }: Fixable): Path {
  const [part, key, ...rest] = path.split('.');
  const place = part === 'schemes' ? schemes.findIndex(({ id }) => id === key) : -1;
  return place < 0 ? path.split('.') : [part, place, ...rest];
}

/** Without the settings that already have their values, or that the sweep would override. */
export function fixOf(problems: Problem[], draft: Fixable): Fix {
  const isNew = ([path, value]: [string, unknown]): boolean => {
    if (path in (draft.sweep ?? {})) return false;
    const leaf = declarationsAlong(experimentFields(), path).at(-1);
    return (
      String(valueAt(draft, placeOf(path, draft)) ?? (leaf && 'default' in leaf && leaf.default)) !==
      String(value)
    );
  };
  return Object.fromEntries(problems.flatMap(({ fix = {} }) => Object.entries(fix)).filter(isNew));
}

/** Such as `Coherence › Kind to Directory`. */
export function describeFix(fix: Fix): string {
  const changes = Object.entries(fix).map(([path, value]) => {
    const chain = declarationsAlong(experimentFields(), path);
    const leaf = chain.at(-1);
    if (!leaf || leaf.kind === 'group') return `${path} to ${value}`;
    return `${labelAlong(chain.slice(1).slice(-2))} to ${describeValue(leaf, value)}`;
  });
  return listed(changes, 'and');
}

/** Changes the draft in place until the lab offers nothing more, and gives all that was changed. */
export async function makeFit(
  draft: Fixable,
  options: DraftOptions,
  problemsOf = async (): Promise<Problem[]> =>
    (await lab.check({ ...draft, sweep: undefined }, options)).problems,
): Promise<Fix> {
  const made: Fix = {};
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const fix = fixOf(await problemsOf(), draft);
    if (Object.keys(fix).length === 0) break;
    for (const [path, value] of Object.entries(fix)) setValueAt(draft, placeOf(path, draft), value);
    Object.assign(made, fix);
  }
  return made;
}
