import { studyOf } from '../../src-sim/studies/catalogue.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import type { StudyResult } from './api.ts';
import type { LabHost } from './lab.ts';
import { Simulator } from './simulator.ts';

/** Runs each study in a simulator process of its own. */
export class Studies {
  private readonly going = new Set<Simulator>();

  constructor(private readonly host: LabHost) {}

  async run(
    written: string,
    isQuick: boolean,
    onPart: (title: string) => void = () => undefined,
  ): Promise<StudyResult> {
    const { id, title, citation, parts } = studyOf(written);
    const result: StudyResult = {
      id,
      title,
      citation,
      isQuick,
      simulatorVersion: SIMULATOR_VERSION,
      claims: [],
      tables: [],
    };
    const simulator = new Simulator(this.host.spawn());
    this.going.add(simulator);
    try {
      for (const [part, step] of parts.entries()) {
        onPart(`${step.title} (${part + 1} of ${parts.length})`);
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
      this.going.delete(simulator);
      simulator.stop();
    }
  }

  stopAll(): void {
    for (const simulator of this.going) simulator.stop();
  }
}
