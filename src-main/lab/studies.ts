import type { Kept } from '../../db/kept.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { STUDIES, studyOf } from '../../src-sim/studies/catalogue.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import type { StudyResult } from './api.ts';
import { stopwatch } from './work.ts';
import type { LabHost } from './lab.ts';
import type { ResultsApi, StudyState } from './results-api.ts';
import { Simulator } from './simulator.ts';

interface Job {
  simulator: Simulator;
  going: NonNullable<StudyState['going']>;
}

/** Runs each study in a simulator process of its own. */
export class Studies {
  readonly api: Pick<ResultsApi, 'study' | 'startStudy' | 'cancelStudy' | 'studyStates'>;
  private readonly simulators = new Set<Simulator>();
  /** Those that nobody waits for, by id. */
  private readonly jobs = new Map<string, Job>();
  private readonly errors = new Map<string, string>();

  constructor(
    private readonly host: LabHost,
    private readonly kept: Kept,
  ) {
    this.api = {
      study: (id, isQuick = false) => this.run(id, isQuick),
      startStudy: async (id, isQuick) => this.start(studyOf(id).id, isQuick),
      cancelStudy: async (id) => this.cancel(studyOf(id).id),
      studyStates: async () => {
        const findings = kept.studies();
        return STUDIES.map(({ id }) => ({
          id,
          kept: findings.filter((one) => one.id === id),
          going: this.jobs.get(id)?.going,
          error: this.errors.get(id),
        }));
      },
    };
  }

  get isBusy(): boolean {
    return this.simulators.size > 0;
  }

  async run(id: string, isQuick: boolean, onPart?: (title: string) => void): Promise<StudyResult> {
    return this.carryOut(id, this.jobFor(id, isQuick), onPart);
  }

  stopAll(): void {
    this.jobs.clear();
    for (const simulator of this.simulators) simulator.stop();
  }

  private jobFor(id: string, isQuick: boolean): Job {
    const going = { isQuick, part: 0, parts: studyOf(id).parts.length, title: '' };
    return { going, simulator: new Simulator(this.host.spawn()) };
  }

  private start(id: string, isQuick: boolean): void {
    if (this.jobs.has(id)) throw new InputError('that study is already running');
    const job = this.jobFor(id, isQuick);
    const lap = stopwatch();
    const isWanted = (): boolean => this.jobs.get(id) === job;
    this.jobs.set(id, job);
    this.errors.delete(id);
    void this.carryOut(id, job)
      .then((result) => isWanted() && this.kept.keepStudy(result, lap()))
      .catch((error: unknown) => isWanted() && this.errors.set(id, messageOf(error)))
      .finally(() => isWanted() && this.jobs.delete(id));
  }

  private cancel(id: string): void {
    this.jobs.get(id)?.simulator.stop();
    this.jobs.delete(id);
  }

  private async carryOut(
    written: string,
    { simulator, going }: Job,
    onPart?: (title: string) => void,
  ): Promise<StudyResult> {
    const { id, title, citation, parts } = studyOf(written);
    const { isQuick } = going;
    const result: StudyResult = {
      id,
      title,
      citation,
      isQuick,
      simulatorVersion: SIMULATOR_VERSION,
      claims: [],
      tables: [],
    };
    this.simulators.add(simulator);
    try {
      for (const [part, step] of parts.entries()) {
        Object.assign(going, { part, title: step.title });
        onPart?.(`${step.title} (${part + 1} of ${parts.length})`);
        const { claims, tables } = await simulator.call('findPart', {
          study: id,
          part,
          isQuick,
          guestDirectory: this.host.guestDirectory,
        });
        result.claims.push(...claims);
        result.tables.push(...tables);
      }
      return result;
    } finally {
      this.simulators.delete(simulator);
      simulator.stop();
    }
  }
}
