import { WINDOW_STATISTICS } from '../core/out-of-order/window.ts';
import { CORE_STATISTICS, CYCLE_STATISTICS } from '../core/statistics.ts';
import type { Fields } from '../declarations/parameters.ts';
import type { Statistic } from '../declarations/statistics.ts';
import { WORKLOADS } from '../guest/workloads.ts';
import { MACHINE_PARAMETERS } from '../machine/parameters.ts';
import { HIERARCHY_STATISTICS } from '../memory/statistics.ts';
import { SCHEMES } from '../schemes/catalogue.ts';
import { STUDIES } from '../studies/catalogue.ts';
import { SIMULATOR_VERSION } from '../version.ts';
import { RUN_PARAMETERS } from './experiment.ts';
import { type Outcome, OUTCOMES } from './outcomes.ts';
import { type Preset, PRESETS } from './presets.ts';
import { NOMINAL_INSTRUCTIONS, type WorkloadSize } from './workload.ts';

/** Everything that is declared, as plain data, for screens, help and the reference page. */
export interface Catalogue {
  version: string;
  /** Under `machine` in an experiment. */
  machine: Fields;
  /** At the top of an experiment. */
  run: Fields;
  presets: readonly Preset[];
  workloads: readonly { id: string; title: string; summary: string }[];
  /** About how many instructions each size runs. */
  sizes: Record<WorkloadSize, number>;
  schemes: { id: string; title: string; summary: string; parameters: Fields; isRecovery?: boolean }[];
  studies: { id: string; title: string; summary: string; citation: string }[];
  statistics: Statistic[];
  outcomes: Record<Outcome, string>;
}

export const CATALOGUE: Catalogue = {
  version: SIMULATOR_VERSION,
  machine: MACHINE_PARAMETERS,
  run: RUN_PARAMETERS,
  presets: PRESETS,
  workloads: WORKLOADS,
  sizes: NOMINAL_INSTRUCTIONS,
  schemes: SCHEMES.map(({ id, title, summary, parameters, isRecovery }) => ({
    id,
    title,
    summary,
    parameters,
    isRecovery,
  })),
  studies: STUDIES.map(({ id, title, summary, citation }) => ({ id, title, summary, citation })),
  statistics: [
    CYCLE_STATISTICS,
    CORE_STATISTICS,
    WINDOW_STATISTICS,
    ...HIERARCHY_STATISTICS,
    ...SCHEMES.map((scheme) => scheme.statistics),
  ].flatMap((group) => Object.values(group)),
  outcomes: OUTCOMES,
};
