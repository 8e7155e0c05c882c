import type { Store } from '../../db/store.ts';
import { type Gap, gapsAmong } from '../../src-sim/experiments/coverage/gaps.ts';
import { offerOf } from '../../src-sim/experiments/coverage/offers.ts';
import { threatsOf } from '../../src-sim/experiments/coverage/remedies.ts';
import { repeatsOf } from '../../src-sim/experiments/coverage/repeats.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { AdviceApi, Draft, DraftOptions, GapView } from './api.ts';
import type { Planned } from './drafts.ts';
import type { Runner } from './runner.ts';
import type { Child } from './simulator.ts';
import { TrialRuns } from './trial-runs.ts';

/** `places` are those of its faults in the experiment, if they are in it. */
const viewOf = (experiment: Experiment, { remedy, ...gap }: Gap, places?: number[]): GapView => ({
  ...gap,
  faults: places ?? gap.faults,
  offer: remedy && offerOf(experiment, remedy, places),
});

/** Says which faults a saved run survives, and finds faults that matter. */
export class Advice {
  readonly api: AdviceApi;
  /** The process that is looking for a fault to suggest. */
  private readonly trialRuns: TrialRuns;

  constructor(
    store: Store,
    runner: Runner,
    spawn: () => Child,
    plan: (draft: Draft, options: DraftOptions) => Planned,
  ) {
    this.trialRuns = new TrialRuns(spawn);
    this.api = {
      async coverage(id) {
        const { experiment, result } = store.get(id);
        const threats = threatsOf(experiment.faults);
        const struck = [...threats.keys()].filter((place) => result?.faults[place]?.struck !== null);
        const gaps = gapsAmong(
          experiment,
          struck.map((place) => threats[place]),
        );
        return {
          gaps: gaps.map((gap) =>
            viewOf(
              experiment,
              gap,
              gap.faults.map((place) => struck[place]),
            ),
          ),
          repeats: repeatsOf(experiment).map(({ fix, ...repeat }) => ({
            ...repeat,
            offer: offerOf(experiment, { schemes: [repeat.scheme], fix }),
          })),
        };
      },
      async gapsIfKilled(id, kills) {
        const { experiment } = store.get(id);
        const threats = kills.map((kill) => {
          const faults = [...experiment.faults, ...kill.map((fault) => ({ ...fault, cycle: 0 }))];
          return { fault: faults[faults.length - 1], earlier: faults.slice(0, -1) };
        });
        return gapsAmong(experiment, threats).map((gap) => viewOf(experiment, gap));
      },
      suggestLine: (id, site, core) => runner.call(id, 'suggestLine', site, core),
      suggestFault: async (draft, options = {}) =>
        this.suggest(plan({ ...draft, faults: [], campaign: undefined, sweep: undefined }, options)),
    };
  }

  stop(): void {
    this.trialRuns.stop();
  }

  private suggest({ points: [{ experiment, inputs }] }: Planned): ReturnType<AdviceApi['suggestFault']> {
    return this.trialRuns.run((simulator) => simulator.call('suggestFault', experiment, inputs));
  }
}
