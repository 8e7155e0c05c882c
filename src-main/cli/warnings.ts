/** The lab's warnings about a draft, with each remedy as the flag or the edit that makes it. */
import type { Problem, Remedy } from '../../src-sim/declarations/parameters.ts';
import { pathText } from '../../src-sim/experiments/experiment.ts';
import { listed } from '../../src-sim/text.ts';
import { tell } from './print.ts';

function howTo({ changes }: Remedy): string {
  const steps = changes.map(({ path, value }) => {
    if (path[0] === 'sweep')
      return value === undefined
        ? `remove ${path[1]} from the sweep`
        : `sweep ${path[1]} over [${[value].flat().join(', ')}]`;
    if (value === undefined) return `remove ${pathText(path)}`;
    return `--set ${pathText(path)}=${Array.isArray(value) ? `'${JSON.stringify(value)}'` : value}`;
  });
  return listed(steps, 'and');
}

/** `where` gives what to put before a warning, such as its file and line. */
export function tellWarnings(warnings: Problem[], where: (path: Problem['path']) => string): void {
  for (const { path, message, remedies = [] } of warnings) {
    tell(`faultline: warning: ${where(path)}${message}`);
    for (const remedy of remedies) tell(`  ${remedy.label}: ${howTo(remedy)}`);
  }
}
