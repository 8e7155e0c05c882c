import { digestOf } from '../../db/inputs.ts';
import type { Store } from '../../db/store.ts';
import { BENCH_LIMITS } from '../../src-sim/circuits/bench-format.ts';
import { readNetFault } from '../../src-sim/circuits/net-faults.ts';
import { toVerilog } from '../../src-sim/circuits/verilog.ts';
import type { Problem } from '../../src-sim/declarations/parameters.ts';
import { readName } from '../../src-sim/declarations/spelling.ts';
import { InputError } from '../../src-sim/errors.ts';
import { CIRCUITS } from '../../src-sim/experiments/bench/circuits.ts';
import { type BenchExperiment, BenchRun, resolveBench } from '../../src-sim/experiments/bench/experiment.ts';
import { summariseBench } from '../../src-sim/experiments/bench/summary.ts';
import { InvalidExperiment, resolveExperiment } from '../../src-sim/experiments/experiment.ts';
import { emptyValues } from '../../src-sim/experiments/warnings/guesses.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import type { Checked, Draft, DraftOptions, WorkOptions } from './api.ts';
import { type Batches, whole } from './batches.ts';
import type { BenchApi, FaultQuery } from './bench-api.ts';
import { compareBenches, viewBench } from './bench-views.ts';
import { blame, type Origin, readInputs, readUserFile } from './inputs.ts';
import { savedFilesOf } from './saved-files.ts';

const NOTHING = new Uint8Array();

const limitOf = ({ limit = 100 }: FaultQuery): number => whole('limit', limit, 1, 1_000_000);

/** What `find` gives, or the problems with what was written. */
function attempt<T>(find: () => T): Partial<T> & { problems: Problem[] } {
  try {
    return { ...find(), problems: [] };
  } catch (error) {
    if (!(error instanceof InvalidExperiment)) throw error;
    return { problems: error.problems } as Partial<T> & { problems: Problem[] };
  }
}

/** The circuit bench. One fault is probed here and now; a whole run joins the queue. */
export class Benches {
  readonly api: BenchApi;
  /** The screen asks about one circuit again and again. */
  private last: { key: string; run: BenchRun } | undefined;

  constructor(
    private readonly store: Store,
    private readonly batches: Batches,
    private readonly guestDirectory: string,
    private readonly origin: Origin,
  ) {
    this.api = {
      circuits: async () =>
        CIRCUITS.map(({ id, title, summary, citation, parameters, telling }) => ({
          id,
          title,
          summary,
          citation,
          parameters,
          telling,
        })),
      outlineBench: async (draft, options) =>
        attempt(() => {
          const { run, experiment } = this.open(draft, options);
          const { operands, netlist } = run.subject;
          return {
            outline: {
              experiment,
              summary: summariseBench(run.outline()),
              faults: run.faults,
              operands,
              hasGates: netlist !== undefined,
            },
          };
        }),
      listFaults: async (draft, query = {}, options) => {
        const { run } = this.open(draft, options);
        const [search, limit] = [query.search?.trim().toLowerCase() ?? '', limitOf(query)];
        const found = [];
        for (let index = 0; index < run.faults && found.length < limit; index++) {
          const fault = run.faultAt(index);
          if ((query.block || fault.block) === fault.block && fault.name.toLowerCase().includes(search))
            found.push(fault);
        }
        return found;
      },
      probe: async (draft, { fault = '', operands: typed = {}, vector = 0 }, options) => {
        const { subject } = this.open(draft, options).run;
        const operands = subject.operandsOf(whole('vector', vector, 0, subject.vectors - 1));
        for (const [name, text] of Object.entries(typed)) {
          if (subject.operands.length === 0) throw new InputError('this circuit has no operands');
          operands[readName(name, Object.keys(operands), 'operand')] = String(text);
        }
        return { operands, ...attempt(() => ({ probe: subject.probe(fault, operands) })) };
      },
      verilog: async (draft, fault = '', options) => {
        const { netlist } = this.open(draft, options).run.subject;
        if (!netlist) throw new InputError('this circuit is not made of gates, so it has no Verilog');
        return toVerilog(netlist, fault.trim() ? readNetFault(netlist, fault) : undefined);
      },
      bench: async (id) => {
        const view = viewBench(store, id);
        return { ...view, secondsLeft: batches.queue.secondsLeft(view.run.id) };
      },
      benchFaults: async (id, query = {}) =>
        store.benches.find(viewBench(store, id).run.id, query, limitOf(query)),
      compareBenches: async (ids) => compareBenches(store, ids),
    };
  }

  check(draft: Draft, options: DraftOptions): Checked {
    return attempt(() => {
      const { run, experiment } = this.open(draft, options);
      const size = {
        kind: 'bench' as const,
        runs: 0,
        campaigns: 0,
        trials: run.faults,
        baselines: 0,
        invalid: [],
      };
      return { size, warnings: emptyValues(draft, experiment) };
    });
  }

  /** Saves a bench run, queues it, and returns its id. */
  start(draft: Draft, options: DraftOptions & WorkOptions): string {
    const { run, experiment, inputs } = this.open(draft, options);
    return this.batches.enqueue(options, () =>
      this.store.create(experiment, inputs, { kind: 'bench', planned: run.faults }),
    );
  }

  private open(
    draft: Draft,
    options: DraftOptions = {},
  ): { run: BenchRun; experiment: BenchExperiment; inputs: ProgramInputs } {
    const experiment = resolveBench(draft);
    const inputs = this.inputsOf(experiment, options);
    const key = JSON.stringify([experiment.bench, experiment.seed, digestOf(inputs.elf)]);
    if (this.last?.key !== key) this.last = { key, run: new BenchRun(experiment, inputs) };
    return { run: this.last.run, experiment, inputs };
  }

  /** The netlist, or the workload whose operands are recorded, is kept where a run keeps its program. */
  private inputsOf(
    { bench }: BenchExperiment,
    { inputsFrom, directory, chosen = [] }: DraftOptions,
  ): ProgramInputs {
    const { netlist, program, operands } = bench;
    const name = netlist ?? (operands === 'program' ? String(program) : '');
    const saved =
      inputsFrom && !chosen.includes(name)
        ? this.store.inputsOf(this.store.summary(inputsFrom).id)
        : undefined;
    const read = (): Uint8Array => {
      if (saved?.name === name) return saved.elf;
      if (netlist) {
        const kept = saved && inputsFrom ? savedFilesOf(this.store, inputsFrom).file(netlist) : undefined;
        return kept ?? readUserFile(netlist, directory ?? this.origin.directory, BENCH_LIMITS.bytes);
      }
      return name
        ? readInputs(resolveExperiment({ workload: name }).workload, this.origin, this.guestDirectory).elf
        : NOTHING;
    };
    return { name, elf: blame(['bench', 'netlist'], read), args: [], stdin: NOTHING, files: [] };
  }
}
