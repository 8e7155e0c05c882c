/** The experiment: what a file or the wizard says, checked, with every default filled in. */
import { choice, group, integer, type Problem, size, type Values } from '../declarations/parameters.ts';
import * as schema from '../declarations/schema.ts';
import { matchName, readInteger, readName } from '../declarations/spelling.ts';
import { InputError, messageOf } from '../errors.ts';
import { DETECTOR_PARAMETERS } from '../faults/assumed-detector.ts';
import { type Fault, FAULTS_SCHEMA } from '../faults/fault.ts';
import { MACHINE_PARAMETERS, type MachineConfig } from '../machine/parameters.ts';
import { machineProblems } from '../machine/problems.ts';
import { SCHEMES } from '../schemes/catalogue.ts';
import type { Need, Scheme } from '../schemes/scheme.ts';
import { plural } from '../text.ts';
import { CAMPAIGN_SCHEMA, type CampaignSettings } from './campaign/settings.ts';
import { PRESETS } from './presets.ts';
import { type Workload, WORKLOAD_SCHEMA, workloadLabel } from './workload.ts';

export const EXPERIMENT_VERSION = 1;

export const RUN_PARAMETERS = {
  seed: integer({
    label: 'Seed',
    unit: '',
    min: 0,
    max: 2 ** 32 - 1,
    default: 1,
    advanced: true,
    help: 'With the rest of the experiment, fixes every bit of the result.',
  }),
  measure: choice({
    label: 'Measure',
    options: { whole: 'The whole run', region: 'The region of interest' },
    default: 'whole',
    help: "In the region that the program marks, statistics leave out set-up, and faults' cycles count from its start.",
  }),
  detector: DETECTOR_PARAMETERS,
  limits: group(
    { label: 'Limits', help: 'A run that passes one of these ends as a hang.', advanced: true },
    {
      instructions: integer({
        label: 'Instructions',
        unit: 'instructions',
        min: 1,
        max: 1e15,
        default: 2e9,
        help: 'The most instructions over all cores; it is checked at intervals, so a run goes a little past it.',
      }),
      cycles: integer({
        label: 'Cycles',
        unit: 'cycles',
        min: 1,
        max: 1e15,
        default: 1e12,
        help: 'The most cycles.',
      }),
      output: size({
        label: 'Output',
        min: 1024,
        max: 2 ** 28,
        default: 2 ** 24,
        help: 'The most that the program may write to its console and files together.',
      }),
    },
  ),
};

export type SchemeSettings = { id: string } & schema.Mapping;

export interface Experiment extends Values<typeof RUN_PARAMETERS> {
  version: number;
  name: string;
  preset?: string;
  machine: MachineConfig;
  workload: Workload;
  schemes: SchemeSettings[];
  faults: Fault[];
  /** Regular expressions for lines of output that are left out when a run is judged. */
  ignore: string[];
  campaign?: CampaignSettings;
}

export function pathText(path: Problem['path']): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i > 0 ? `.${key}` : key)).join('');
}

export class InvalidExperiment extends InputError {
  /** `where` gives what to put before a problem, such as its file and line. */
  constructor(
    readonly problems: Problem[],
    where: (path: Problem['path']) => string = () => '',
  ) {
    const line = ({ path, message }: Problem): string =>
      `${where(path)}${path.length ? `${pathText(path)}: ` : ''}${message}`;
    super(problems.slice(0, 10).map(line).join('\n'));
  }
}

export function schemeOf(id: unknown): Scheme {
  const name = readName(
    id,
    SCHEMES.map((scheme) => scheme.id),
    'scheme',
  );
  return SCHEMES.filter((scheme) => scheme.id === name)[0];
}

const SCHEME_SCHEMA = schema.chosenBy((written): [schema.Schema<SchemeSettings>, unknown] => {
  const settings = schema.isMapping(written) ? written : { id: written };
  const id = schema.valueAt(settings, 'id');
  if (id === undefined) throw new InputError('a scheme with settings is written as { id: ecc, word: 32 }');
  const scheme = schemeOf(id);
  return [
    schema.mapping({ id: schema.readWith(() => scheme.id), ...schema.shapeOf(scheme.parameters) }),
    settings,
  ];
});

function readPattern(written: unknown): string {
  try {
    new RegExp(schema.readText(written));
  } catch (error) {
    throw new InputError(`${messageOf(error)}; write a pattern such as "^time:"`);
  }
  return schema.readText(written);
}

const PRESET_IDS = PRESETS.map(({ id }) => id);

export const VERSION_SCHEMA = schema.readWith((written = EXPERIMENT_VERSION) => {
  if (readInteger(written) === EXPERIMENT_VERSION) return EXPERIMENT_VERSION;
  throw new InputError(
    `this release reads version ${EXPERIMENT_VERSION}; a later version needs a later Faultline`,
  );
});

const EXPERIMENT_SCHEMA = schema.mapping({
  version: VERSION_SCHEMA,
  name: schema.readWith((written = '') => schema.readText(written).trim()),
  preset: schema.optional((written) => readName(written, PRESET_IDS, 'preset')),
  machine: schema.mapping(schema.shapeOf(MACHINE_PARAMETERS)),
  workload: WORKLOAD_SCHEMA,
  schemes: schema.list(SCHEME_SCHEMA),
  faults: FAULTS_SCHEMA,
  ignore: schema.list(schema.readWith(readPattern)),
  campaign: CAMPAIGN_SCHEMA,
  sweep: schema.optional(() => {
    throw new InputError('a sweep is several experiments; expand it with expandSweep');
  }),
  ...schema.shapeOf(RUN_PARAMETERS),
});

/** `written`, with what it leaves out taken from `base`. */
function withDefaults(written: unknown, base: unknown): unknown {
  if (!schema.isMapping(written) || !schema.isMapping(base)) return written ?? base;
  const merged = { ...written };
  for (const [key, value] of Object.entries(base)) {
    merged[matchName(key, Object.keys(written)) ?? key] = withDefaults(schema.valueAt(written, key), value);
  }
  return merged;
}

function withPreset(written: unknown): unknown {
  const name = schema.isMapping(written) ? schema.valueAt(written, 'preset') : undefined;
  const preset = PRESETS.find(({ id }) => typeof name === 'string' && matchName(name, [id]));
  if (!preset || !schema.isMapping(written)) return written;
  const { machine, schemes, detector } = preset;
  // Without its schemes, a preset is the same machine unprotected, so it has no detector either.
  const isBare = [schema.valueAt(written, 'schemes') ?? schemes].flat().length === 0;
  return withDefaults(written, { machine, schemes, detector: isBare ? undefined : detector });
}

/** The experiment's machine with the replicas and spares that its schemes add. */
export function builtMachine({ machine, schemes }: Pick<Experiment, 'machine' | 'schemes'>): MachineConfig {
  const cores = schemes.flatMap(
    (settings) => schemeOf(settings.id).cores?.(machine, settings as never) ?? [],
  );
  return cores.length > 0 ? { ...machine, cores: cores[0], harts: machine.cores } : machine;
}

function combinationProblems({ machine, workload, schemes, campaign, faults }: Experiment): Problem[] {
  const problems = machineProblems(builtMachine({ machine, schemes }));
  if (campaign && faults.length > 0)
    problems.push({
      path: ['faults'],
      message: 'a campaign draws its own faults; remove these, or the campaign',
    });
  if (typeof workload.harts === 'number' && workload.harts > machine.cores) {
    const message = `the machine has only ${plural(machine.cores, 'core')}; raise machine.cores`;
    problems.push({ path: ['workload', 'harts'], message });
  }
  schemes.forEach((settings, index) => {
    const isRepeat = schemes.findIndex(({ id }) => id === settings.id) < index;
    const scheme = schemeOf(settings.id);
    const clashes = schemes.flatMap(({ id }, place) => {
      const other = schemeOf(id);
      if (other === scheme) return [];
      const why =
        scheme.isRecovery && other.isRecovery
          ? place < index && 'would both roll the machine back'
          : scheme.cores && other.cores
            ? place < index && 'would both replicate the cores'
            : scheme.clashWith?.(other);
      return why ? { reason: `and ${id} ${why}; keep one` } : [];
    });
    const reasons: Need[] = isRepeat
      ? [{ reason: 'is listed twice; keep one' }]
      : clashes.length > 0
        ? clashes
        : scheme.needs(machine, settings as never);
    problems.push(
      ...reasons.map(({ reason, fix }) => ({
        path: ['schemes', index],
        message: `${settings.id} ${reason}`,
        fix,
      })),
    );
  });
  return problems;
}

function defaultName({ workload, machine, schemes, campaign, detector }: Experiment): string {
  const assumed = detector.kind === 'assumed' ? ['assumed detector'] : [];
  const protection = [...schemes.map(({ id }) => id), ...assumed].join(' + ') || 'unprotected';
  return `${workloadLabel(workload)}, ${plural(machine.cores, 'core')}, ${protection}${campaign ? ', campaign' : ''}`;
}

/**
 * Checks what was written and fills in the defaults. The result resolves to itself. Throws InvalidExperiment.
 * `mayClash` lets through settings that are each valid but do not go together, for an editor to put right.
 */
export function resolveExperiment(written: unknown, mayClash = false): Experiment {
  if (!schema.isMapping(written)) {
    throw new InvalidExperiment([
      { path: [], message: 'an experiment is a mapping, such as "workload: { name: fft }"' },
    ]);
  }
  const { value, problems } = schema.check<Experiment>(EXPERIMENT_SCHEMA, withPreset(written));
  if (value && !mayClash) problems.push(...combinationProblems(value));
  if (!value || problems.length > 0) throw new InvalidExperiment(problems);
  // Going through JSON drops the keys that have no value.
  return JSON.parse(JSON.stringify({ ...value, name: value.name || defaultName(value) })) as Experiment;
}
