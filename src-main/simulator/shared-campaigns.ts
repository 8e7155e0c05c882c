/**
 * A shard's part in campaigns by precision. Their rounds depend on earlier outcomes, so the trials cannot be divided
 * beforehand. Each shard steers the whole campaign from the results in the job folder, and simulates a chunk of draws
 * that no other has claimed. No shard waits for another, so any one of them can finish the campaign alone.
 */
import { InputError } from '../../src-sim/errors.ts';
import { instabilityOf } from '../../src-sim/experiments/campaign/instability.ts';
import { baselineOf, type CampaignPlan } from '../../src-sim/experiments/campaign/plan.ts';
import { FaultPool, firstWanted } from '../../src-sim/experiments/campaign/precision/draws.ts';
import type { Sampling } from '../../src-sim/experiments/campaign/precision/goal.ts';
import { Steering } from '../../src-sim/experiments/campaign/precision/steering.ts';
import { summarise } from '../../src-sim/experiments/campaign/summary.ts';
import { type Campaign, PERTURBATIONS } from '../../src-sim/experiments/campaign/survey.ts';
import { mergedTallies, type Tally, tallyAll } from '../../src-sim/experiments/campaign/tally.ts';
import type { SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import { createCampaignService } from './campaign.ts';
import * as jobs from './job.ts';
import { Refused, type ResultFiles } from './result-files.ts';

/** A shard looks this many chunks ahead for each shard of the campaign, and then repeats one that seems abandoned. */
const LOOKAHEAD = 2;

const secondsSince = (start: number): number => (performance.now() - start) / 1000;

class SharedCampaign {
  private readonly service = createCampaignService();
  private readonly pool = new FaultPool();
  private readonly campaign: Campaign;
  private isOpen = false;

  constructor(
    private readonly item: jobs.JobItem,
    private readonly inputs: ProgramInputs,
    private readonly files: ResultFiles,
    private readonly isAccelerated: boolean,
  ) {
    this.campaign = item.experiment as Campaign;
  }

  /** Returns what it gives other campaigns as their baseline; undefined if it cannot be carried out. */
  async finish(baseline: Sampling['baseline']): Promise<Sampling['baseline']> {
    const name = jobs.planNameOf(this.item);
    try {
      const found = (await this.read<jobs.PlanResult>(name)) ?? this.makePlan(name);
      return 'error' in found ? undefined : await this.runRounds(found.plan, baseline);
    } catch (error) {
      // It would fail the same way again, so that is a result too.
      if (!(error instanceof InputError)) throw error;
      return void this.files.save(name, { error: error.message });
    }
  }

  private makePlan(name: string): jobs.PlanResult {
    const { service, campaign, inputs } = this;
    const start = performance.now();
    const { survey, result, judged } = service.survey(campaign, inputs);
    const perturbed = PERTURBATIONS.map((number) => service.perturb(campaign, inputs, number));
    service.open(campaign, inputs, survey, this.isAccelerated);
    this.isOpen = true;
    const { census, drawn } = service.drawFaults(firstWanted(campaign, survey));
    this.pool.add(drawn);
    const plan = { survey, warnings: [instabilityOf(judged, perturbed) ?? []].flat(), sampling: { census } };
    const made = { plan, result, hostSeconds: secondsSince(start) };
    this.files.save(name, made);
    return made;
  }

  private async runRounds(
    plan: Required<CampaignPlan>,
    baseline: Sampling['baseline'],
  ): Promise<Sampling['baseline']> {
    const { survey } = plan;
    const sampling = { ...plan.sampling, baseline };
    const steering = new Steering(this.campaign.campaign, survey, sampling);
    let tallies: Tally[] = [];
    while (!steering.isOver) {
      const [chunk, saved] = await this.nextChunk(steering, plan);
      (saved?.trials ?? this.simulate(steering, plan, chunk)).forEach((settled, place) => {
        const draw = { site: chunk.site, number: chunk.from + place };
        this.pool.take(draw);
        steering.offer(draw, settled);
      });
      const added = tallyAll(steering.take(), survey).filter(({ dimension }) => dimension === 'settling');
      tallies = mergedTallies([...tallies, ...added]);
    }
    return baselineOf(
      summarise(this.campaign.campaign, survey, tallies, { ...sampling, ending: steering.ending }),
    );
  }

  /** The first chunk that is saved or can be claimed; failing that, the one that is needed first. */
  private async nextChunk(
    steering: Steering,
    { survey }: CampaignPlan,
  ): Promise<[jobs.Chunk, jobs.ChunkResult?]> {
    const claimed = new Map<string, jobs.Chunk>();
    search: for (const draws of [steering.needed(), steering.likely()])
      for (const draw of draws) {
        const chunk = jobs.chunkOf(this.item, survey, draw);
        if (claimed.has(chunk.name)) continue;
        const saved = await this.read<jobs.ChunkResult>(chunk.name);
        if (saved || this.files.claim(chunk.name)) return [chunk, saved];
        if (claimed.set(chunk.name, chunk).size >= LOOKAHEAD * this.item.parts) break search;
      }
    const [first] = claimed.values();
    return [first];
  }

  private simulate(
    steering: Steering,
    plan: Required<CampaignPlan>,
    { name, site, from, to }: jobs.Chunk,
  ): SettledTrial[] {
    const { service, pool } = this;
    const start = performance.now();
    if (!this.isOpen) service.open(this.campaign, this.inputs, plan.survey, this.isAccelerated);
    this.isOpen = true;
    const last = { site, number: to - 1 };
    while (pool.lacks(last))
      pool.add(service.drawFaults(pool.shortfall(steering, last), plan.sampling.census).drawn);
    const trials = Array.from({ length: to - from }, (_, place) => {
      const drawn = pool.take({ site, number: from + place });
      if (!drawn) throw new Error(`Draw ${from + place} of ${site} was handed out twice`);
      return drawn.pruned ?? service.runTrials([{ index: drawn.number, fault: drawn.fault }])[0];
    });
    this.files.save(name, { trials, hostSeconds: secondsSince(start) } satisfies jobs.ChunkResult);
    return trials;
  }

  /** A damaged file counts as absent, and so is replaced. */
  private async read<Result>(name: string): Promise<Result | undefined> {
    try {
      return await this.files.read<Result>(name);
    } catch (error) {
      if (error instanceof Refused) return undefined;
      throw error;
    }
  }
}

export class SharedCampaigns {
  /** By id: what each campaign that is over gives as a baseline. */
  private readonly finished = new Map<string, Sampling['baseline']>();

  constructor(
    private readonly job: jobs.Job,
    private readonly files: ResultFiles,
    private readonly inputsOf: (item: jobs.JobItem) => ProgramInputs,
  ) {}

  /** Works on a campaign until it is over, and first on its baseline if its precision depends on that. */
  async finish(item: jobs.JobItem): Promise<Sampling['baseline']> {
    const { job, finished } = this;
    if (!finished.has(item.id)) {
      const reference = job.items.find(({ id }) => id === item.reference);
      const baseline = reference && (await this.finish(reference));
      const campaign = new SharedCampaign(item, this.inputsOf(item), this.files, job.isAccelerated);
      finished.set(item.id, await campaign.finish(baseline));
    }
    return finished.get(item.id);
  }
}
