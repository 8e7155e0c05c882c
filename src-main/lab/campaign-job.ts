import { instabilityOf } from '../../src-sim/experiments/campaign/instability.ts';
import type { CampaignPlan } from '../../src-sim/experiments/campaign/plan.ts';
import { type DrawnFault, firstWanted } from '../../src-sim/experiments/campaign/precision/draws.ts';
import { budgetOf } from '../../src-sim/experiments/campaign/precision/goal.ts';
import { isByPrecision } from '../../src-sim/experiments/campaign/settings.ts';
import { type Campaign, PERTURBATIONS } from '../../src-sim/experiments/campaign/survey.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import { Crew } from './crew.ts';
import { EqualJob } from './equal-job.ts';
import { argumentsOf } from './inputs.ts';
import { PrecisionJob } from './precision-job.ts';
import { stopwatch, type Work } from './work.ts';

interface Planned {
  plan: CampaignPlan;
  crew?: Crew;
  /** The first faults of a campaign by precision, which its census draws. */
  drawn?: DrawnFault[];
}

/** Makes the fault-free runs, and saves what they show. */
async function makePlan(id: string, work: Work, campaign: Campaign, inputs: ProgramInputs): Promise<Planned> {
  const { store, workers } = work;
  const surveying = workers.run((simulator) => simulator.call('survey', campaign, inputs));
  const counting = surveying.then(async ({ survey }) => {
    const crew = new Crew(work, campaign, inputs, survey);
    if (!isByPrecision(campaign.campaign)) return { crew };
    return {
      crew,
      ...(await crew.withWorker((simulator) => simulator.call('drawFaults', firstWanted(campaign, survey)))),
    };
  });
  const [{ survey, result, judged }, counted, ...perturbed] = await Promise.all([
    surveying,
    counting,
    ...PERTURBATIONS.map((number) =>
      workers.run((simulator) => simulator.call('perturb', campaign, inputs, number)),
    ),
  ]);
  const sampling = 'census' in counted ? { census: counted.census } : undefined;
  const plan = { survey, warnings: [instabilityOf(judged, perturbed) ?? []].flat(), sampling };
  work.save(() =>
    store.batches.setPlan(id, plan, sampling ? budgetOf(campaign.campaign) : survey.trials, result),
  );
  return { plan, ...counted };
}

/** Carries out the trials that a campaign lacks. */
export async function carryOutCampaign(id: string, work: Work): Promise<void> {
  const { store } = work;
  const lap = stopwatch();
  const campaign = store.get(id).experiment as Campaign;
  const inputs = { ...store.inputsOf(id), args: argumentsOf(campaign.workload) };
  const saved = store.batches.planOf<CampaignPlan>(id);
  const planned: Planned = saved ? { plan: saved } : await makePlan(id, work, campaign, inputs);
  const { plan, crew = new Crew(work, campaign, inputs, plan.survey), drawn = [] } = planned;
  if (plan.sampling) await new PrecisionJob(id, work, crew, lap).carryOut(drawn);
  else await new EqualJob(id, work, crew, plan.survey, lap).carryOut();
}
