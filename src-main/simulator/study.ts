import { resolveExperiment } from '../../src-sim/experiments/experiment.ts';
import { Run } from '../../src-sim/experiments/run.ts';
import { studyOf } from '../../src-sim/studies/catalogue.ts';
import type { Findings } from '../../src-sim/studies/study.ts';
import { readInputs } from '../lab/inputs.ts';

export interface StudyPart {
  study: string;
  part: number;
  isQuick: boolean;
  guestDirectory: string;
}

export function findPart({ study, part, isQuick, guestDirectory }: StudyPart): Findings {
  const start = (written: unknown): Run => {
    const experiment = resolveExperiment(written);
    return new Run(
      experiment,
      readInputs(experiment.workload, { directory: guestDirectory }, guestDirectory),
    );
  };
  return studyOf(study).parts[part].find({ isQuick, start, run: (written) => start(written).finish() });
}
