/** Warns of a program whose result changes with timing alone, since verdicts on it would mislead. */
import { readable } from '../../bytes.ts';
import { differingLines } from '../lines.ts';
import type { Observation } from '../outcomes.ts';

const LONGEST_QUOTED = 80;
const HARM = 'A fault that only shifts timing will count as sdc';

const contrast = (what: string, one: string, other: string): string =>
  `${what} is ${one} in one run and ${other} in another`;

function varyingLine(usual: Uint8Array, other: Uint8Array, place: string): string | undefined {
  const [first] = differingLines(usual, other);
  if (!first) return undefined;
  const [one, another] = [first.expected, first.actual].map((line) =>
    JSON.stringify(readable(line, LONGEST_QUOTED)),
  );
  return `${contrast(`line ${first.line}${place}`, one, another)}. ${HARM}; to leave such lines out, list patterns under "ignore"`;
}

/** For what no pattern can leave out. */
function varyingFact(what: string, [one, other]: string[]): string | undefined {
  return one === other ? undefined : `${contrast(what, one, other)}. ${HARM}`;
}

function variationOf(usual: Observation, other: Observation): string | undefined {
  const both = [usual, other];
  const names = both.map(({ files }) => JSON.stringify(files.map(({ name }) => name)));
  const endings = both.map(({ ending }) => `(${ending.kind}, exit code ${ending.exitCode})`);
  return (
    varyingLine(usual.output, other.output, '') ??
    varyingFact('the list of written files', names) ??
    usual.files
      .map(({ name, bytes }, i) => varyingLine(bytes, other.files[i].bytes, ` of the file ${name}`))
      .find(Boolean) ??
    varyingFact('the ending', endings)
  );
}

/** The ignored lines of all these runs have been emptied. */
export function instabilityOf(usual: Observation, perturbed: Observation[]): string | undefined {
  const variation = perturbed.map((other) => variationOf(usual, other)).find(Boolean);
  return variation && `the program's result varies with timing alone: ${variation}`;
}
