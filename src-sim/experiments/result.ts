import { base64Of, hexOf, isUtf8 } from '../bytes.ts';
import type { FaultRecord } from '../faults/fault.ts';
import type { Deadlock, Ending } from '../machine/ending.ts';
import type { Machine } from '../machine/machine.ts';
import type { Retries, TimelineEvent } from '../machine/timeline.ts';
import type { LinkUse } from '../network/interconnect.ts';
import { decodeText } from '../text.ts';
import { judge, type Observation, type Verdict } from './outcomes.ts';
import { type Sample, type Simulation, total } from './simulation.ts';

export interface WrittenFile {
  name: string;
  size: number;
  /** `base64` only for a binary file over 255 MiB. */
  encoding: 'utf8' | 'hex' | 'base64';
  content: string;
}

export interface Printed {
  /** The console: standard output and standard error together. What is not UTF-8 reads as U+FFFD. */
  output: string;
  /** The console's exact bytes. Present only if they are not UTF-8. */
  outputBase64?: string;
}

/** All that a finished run tells, as JSON. The experiment fixes every part of it. */
export interface RunResult extends Verdict, Printed {
  exitCode: number | null;
  deadlock?: Deadlock;
  files: WrittenFile[];
  /** These two, `stats` and `coreStats` cover what the experiment measures: the whole run, or its region of interest. */
  cycles: number;
  instructions: number;
  /** Of the whole run, in which all other cycles count. */
  whole: { cycles: number; instructions: number };
  /** Present if the program marked a region of interest. One that it did not end lasts to the end of the run. */
  region?: { start: number; end: number };
  alarms: number;
  recoveries: number;
  /** Each statistic, summed over the cores. */
  stats: Record<string, number>;
  coreStats: Record<string, number[]>;
  /** Over the whole run. */
  links: LinkUse[];
  /** Bits of hardware in each site. */
  storage: Record<string, number>;
  faults: FaultRecord[];
  events: TimelineEvent[];
  samples: Sample[];
  /** The fault-free run, if a fault struck. */
  reference?: Printed & { outcome: Ending['kind']; exitCode: number | null; cycles: number };
}

/** All that judging needs of the fault-free run. */
export interface Reference extends Observation {
  cycles: number;
  retries: Retries;
}

export const referenceOf = (machine: Machine): Reference =>
  structuredClone({ ...observe(machine), cycles: machine.cycle, retries: machine.timeline.retries });

function observe({ ending, outside }: Machine): Observation {
  if (!ending) throw new Error('The run has not ended');
  return { ending, output: outside.journal.released, files: outside.files.written };
}

/** Twice this is about the longest string that JavaScript has. */
const LARGEST_IN_HEX = 255 << 20;

function describeFile({ name, bytes }: Observation['files'][number]): WrittenFile {
  const size = bytes.length;
  const text = decodeText(bytes);
  if (!text.includes('\ufffd') && !text.includes('\0'))
    return { name, size, encoding: 'utf8', content: text };
  return size <= LARGEST_IN_HEX
    ? { name, size, encoding: 'hex', content: hexOf(bytes) }
    : { name, size, encoding: 'base64', content: base64Of(bytes) };
}

function describeOutput(bytes: Uint8Array): Printed {
  return { output: decodeText(bytes), ...(!isUtf8(bytes) && { outputBase64: base64Of(bytes) }) };
}

export function totalsOf(coreStats: Record<string, number[]>): Record<string, number> {
  return Object.fromEntries(Object.entries(coreStats).map(([name, counts]) => [name, total(counts)]));
}

export function verdictOf(
  { machine, injector, experiment }: Simulation,
  reference: Reference | undefined,
): Verdict {
  const run = observe(machine);
  const { kind, detail } = run.ending;
  if (reference)
    return judge(run, reference, machine.timeline.recoveries(reference.retries), experiment.ignore);
  if (injector.records.length === 0) return { outcome: kind, detail };
  const note = `no fault struck: ${injector.records[0].note}`;
  return {
    outcome: 'not-injected',
    detail: kind === 'completed' ? note : `${note}; the run itself ended in a ${kind}: ${detail}`,
  };
}

/** `reference` is the finished fault-free run, which is needed if any fault struck. */
export function resultOf(simulation: Simulation, reference: Reference | undefined): RunResult {
  const { machine, injector, sites } = simulation;
  const { ending, output, files } = observe(machine);
  const { start, end = machine.cycle } = machine.region;
  const isRegional = simulation.experiment.measure === 'region';
  const coreStats = isRegional ? machine.region.coreStatistics() : machine.coreStatistics();
  const verdict = verdictOf(simulation, reference);
  if (isRegional && start === undefined) {
    verdict.detail = [verdict.detail, 'no region of interest began, so the statistics cover the whole run']
      .filter(Boolean)
      .join('; ');
  }
  return {
    ...verdict,
    exitCode: ending.exitCode,
    deadlock: ending.deadlock,
    ...describeOutput(output),
    files: files.map(describeFile),
    cycles: isRegional ? end - (start ?? 0) : machine.cycle,
    instructions: total(coreStats.instructions),
    whole: { cycles: machine.cycle, instructions: machine.instructions },
    region: start === undefined ? undefined : { start, end },
    alarms: machine.timeline.count('alarm'),
    recoveries: machine.timeline.recoveries(reference?.retries),
    stats: totalsOf(coreStats),
    coreStats,
    links: machine.hierarchy.networks.use(),
    storage: Object.fromEntries(
      sites.filter(({ kind }) => kind === 'storage').map(({ id, bits }) => [id, bits]),
    ),
    faults: [...injector.records],
    events: [...machine.timeline.events],
    samples: simulation.samplesSoFar(),
    reference: reference && {
      outcome: reference.ending.kind,
      exitCode: reference.ending.exitCode,
      ...describeOutput(reference.output),
      cycles: reference.cycles,
    },
  };
}
