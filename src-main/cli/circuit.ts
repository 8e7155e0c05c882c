/** Looks at one circuit without running the bench: its blocks, its faults, one operation, or its Verilog. */
import { existsSync } from 'node:fs';
import { IN_MEMORY } from '../../db/database.ts';
import { InputError } from '../../src-sim/errors.ts';
import { VERDICTS } from '../../src-sim/experiments/bench/subject.ts';
import { InvalidExperiment } from '../../src-sim/experiments/experiment.ts';
import { circuitRows } from '../../src-sim/experiments/reference.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import type { Draft, LabApi } from '../lab/api.ts';
import { draftOf, readSource } from './draft.ts';
import { type CommonOptions, withLab } from './node-lab.ts';
import { print, printJson, table } from './print.ts';

export interface CircuitFlags extends CommonOptions {
  set?: string[];
  fault?: string;
  vector?: number;
  listFaults?: boolean;
  verilog?: boolean;
}

async function probe(
  api: LabApi,
  draft: Draft,
  words: string[],
  { fault, vector, json }: CircuitFlags,
): Promise<void> {
  const typed = words.map((word) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (!name) throw new InputError(`write an operand as name=value, such as x=5; found "${word}"`);
    return [name, value];
  });
  const {
    problems,
    operands,
    probe: found,
  } = await api.probe(draft, { fault, vector, operands: Object.fromEntries(typed) });
  if (!found) throw new InvalidExperiment(problems);
  if (json) return printJson({ operands, ...found });
  const rows = found.rows.map(({ label, right, actual }) =>
    fault ? [label, right, actual] : [label, right],
  );
  print(
    table([...Object.entries(operands), ...(fault ? [['', 'without the fault', 'with it']] : []), ...rows]),
  );
  if (fault) print(`\n${found.verdict}: ${VERDICTS[found.verdict]}`);
  found.story.forEach((step, index) => print(`${String(index + 1).padStart(3)}. ${step}`));
}

/** `what` is a circuit's id, a .bench file or a bench experiment. */
export function circuitCommand(what: string, words: string[], flags: CircuitFlags): Promise<void> {
  const isFile = /[./\\]/.test(what) || (existsSync(what) && !/^[a-z-]+$/.test(what));
  const source = readSource(isFile ? what : undefined, flags);
  const { draft, where } = draftOf(source, { set: flags.set, circuit: isFile ? undefined : what }, []);
  const look = async ({ api }: { api: LabApi }): Promise<void> => {
    const { problems, outline } = await api.outlineBench(draft as Draft);
    if (!outline) throw new InvalidExperiment(problems, where);
    if (flags.verilog) return print((await api.verilog(draft as Draft, flags.fault)).trimEnd());
    if (flags.listFaults) {
      const faults = await api.listFaults(draft as Draft, { limit: Math.max(1, outline.faults) });
      return flags.json ? printJson(faults) : print(faults.map(({ name }) => name).join('\n'));
    }
    if (words.length > 0 || (flags.fault ?? flags.vector) !== undefined)
      return probe(api, draft as Draft, words, flags);
    if (flags.json) return printJson(outline);
    const { blocks, overall, vectors } = outline.summary;
    const rows = [...blocks, { ...overall, id: 'all', title: '' }].map(
      ({ id, title, gates, transistors }) => [id, grouped(gates), grouped(transistors), title],
    );
    const settings = circuitRows().filter(({ circuit }) => circuit === outline.experiment.bench.circuit);
    print(
      `${table([['setting', 'default', 'values'], ...settings.map((row) => [row.id, row.default, row.values])])}\n`,
    );
    print(table([['block', 'gates', 'transistors', ''], ...rows]));
    print(
      `\n${plural(outline.faults, 'fault')}, ${plural(vectors, 'vector')}; operands: ${outline.operands.map(({ name }) => name).join(', ') || 'none'}`,
    );
  };
  return withLab({ library: IN_MEMORY }, look, source.origin);
}
