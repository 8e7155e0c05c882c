/** A bench experiment: a circuit, its faults and its vectors. In a file it has `bench` in place of a machine and workload. */
import * as schema from '../../declarations/schema.ts';
import { matchName, readName } from '../../declarations/spelling.ts';
import { InputError } from '../../errors.ts';
import type { ProgramInputs } from '../../program/program.ts';
import { drawsFor } from '../../state/random.ts';
import { InvalidExperiment, RUN_PARAMETERS, VERSION_SCHEMA } from '../experiment.ts';
import { type Circuit, CIRCUITS } from './circuits.ts';
import type { BenchPlan, FaultResult } from './summary.ts';
import type { Subject } from './subject.ts';

export interface BenchSettings extends schema.Mapping {
  circuit: string;
  sample: number;
  /** Of a user's circuit: its file, and the output that is its checker's alarm. */
  netlist?: string;
  alarm?: string;
}

export interface BenchExperiment {
  version: number;
  name: string;
  bench: BenchSettings;
  seed: number;
}

const { valueAt } = schema;

export const isBench = (written: unknown): boolean =>
  schema.isMapping(written) && matchName('bench', Object.keys(written)) !== undefined;

export function circuitOf(id: unknown): Circuit {
  const ids = CIRCUITS.map((one) => one.id);
  return CIRCUITS[ids.indexOf(readName(id, ids, 'circuit'))];
}

const FILE_KEYS = {
  netlist: schema.readWith((written) => {
    if (written !== undefined && schema.readText(written).trim() !== '')
      return schema.readText(written).trim();
    throw new InputError('name the .bench file that holds the circuit');
  }),
  alarm: schema.optional((written) => schema.readText(written).trim() || undefined),
};

const SETTINGS_SCHEMA = schema.chosenBy((written): [schema.Schema, unknown] => {
  const settings = schema.isMapping(written) ? written : { circuit: written };
  const { id, parameters } = circuitOf(
    valueAt(settings, 'circuit') ?? (valueAt(settings, 'netlist') ? 'netlist' : undefined),
  );
  const shape = {
    circuit: schema.readWith(() => id),
    ...(id === 'netlist' && FILE_KEYS),
    ...schema.shapeOf(parameters),
  };
  return [schema.mapping(shape as Record<string, schema.Schema>), settings];
});

const BENCH_SCHEMA = schema.mapping({
  version: VERSION_SCHEMA,
  name: schema.readWith((written = '') => schema.readText(written).trim()),
  bench: SETTINGS_SCHEMA,
  ...schema.shapeOf({ seed: RUN_PARAMETERS.seed }),
});

/** What the library lists in place of a workload. */
export const circuitLabel = ({ circuit, netlist }: BenchSettings): string =>
  netlist?.replace(/^.*[/\\]/, '') ?? circuit;

function defaultName(bench: BenchSettings): string {
  const { parameters, telling } = circuitOf(bench.circuit);
  const told = telling.map((key) => {
    const parameter = parameters[key];
    return 'unit' in parameter ? `${bench[key]} ${parameter.unit}` : bench[key];
  });
  return [circuitLabel(bench), ...told].join(', ');
}

/** Checks what was written and fills in the defaults. Throws InvalidExperiment. */
export function resolveBench(written: unknown): BenchExperiment {
  const stray = ['workload', 'machine', 'preset', 'schemes', 'faults', 'campaign', 'sweep'].find(
    (key) => valueAt(written, key) !== undefined,
  );
  if (stray)
    throw new InvalidExperiment([
      { path: [stray], message: `a bench experiment has no ${stray}; remove that, or bench` },
    ]);
  const { value, problems } = schema.check(BENCH_SCHEMA as schema.Schema<BenchExperiment>, written);
  if (!value) throw new InvalidExperiment(problems);
  return JSON.parse(
    JSON.stringify({ ...value, name: value.name || defaultName(value.bench) }),
  ) as BenchExperiment;
}

/** A circuit with its list of faults. What becomes of fault i depends only on the experiment and i. */
export class BenchRun {
  readonly subject: Subject;
  readonly faults: number;

  constructor(
    readonly experiment: BenchExperiment,
    inputs: ProgramInputs,
  ) {
    const { bench, seed } = experiment;
    this.subject = circuitOf(bench.circuit).open({ ...bench, seed } as never, inputs);
    this.faults = Math.min(bench.sample, this.subject.faultCount);
  }

  /** A sample has one fault from each of as many equal stretches of the whole list. */
  faultAt(index: number): { name: string; block: string } {
    const [from, to] = [index, index + 1].map((edge) =>
      Math.floor((edge * this.subject.faultCount) / this.faults),
    );
    return this.subject.faultAt(from + drawsFor(this.experiment.seed, -1 - index)(to - from));
  }

  /** Without the facts, which take a while. */
  outline(): BenchPlan {
    const { blocks, measure, vectors, isExhaustive, faultCount } = this.subject;
    return { blocks, measure, vectors, isExhaustive, faultCount, facts: [], totals: {} };
  }

  plan(): BenchPlan {
    return { ...this.outline(), facts: this.subject.facts() };
  }

  simulate(from = 0, to = this.faults): FaultResult[] {
    const faults = Array.from({ length: to - from }, (_, i) => this.faultAt(from + i));
    const tallies = this.subject.simulate(faults.map(({ name }) => name));
    return tallies.map((tally, i) => ({ index: from + i, fault: faults[i], ...tally }));
  }
}
