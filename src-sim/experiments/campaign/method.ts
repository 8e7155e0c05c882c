/** How a campaign was made, as a paragraph for a paper's method section. */
import { fewListed, grouped, listed, plural } from '../../text.ts';
import { censusObstacleOf } from './census/census.ts';
import { faultModelsOf } from './fault-models.ts';
import { shareAsText, shareText } from './labels.ts';
import { among } from './outcome-counts.ts';
import type { PrecisionSummary } from './precision/estimator.ts';
import { reachedText, targetText } from './precision/wording.ts';
import type { CampaignSummary } from './summary.ts';
import type { Campaign, Survey } from './survey.ts';
import { TRIAL_OUTCOMES } from './trial.ts';

type Sentences = (string | false | undefined)[];

function settingSentences(experiment: Campaign, survey: Survey, version: string): Sentences {
  const { workload, machine, schemes, detector, seed, campaign } = experiment;
  const program =
    'elf' in workload ? workload.elf.replace(/^.*[/\\]/, '') : `${workload.name} (size ${workload.size})`;
  const protection =
    schemes.length > 0
      ? `protected by ${listed(
          schemes.map(({ id }) => id),
          'and',
        )}`
      : 'unprotected';
  const models = faultModelsOf(experiment, survey.sites).map(
    ({ sites, text }) => `${fewListed(sites, 'site')} (${text})`,
  );
  const cores =
    campaign.cores.length > 0
      ? `, on ${campaign.cores.length > 1 ? 'cores' : 'core'} ${listed(campaign.cores.map(String), 'and')}`
      : '';
  const faults = campaign.meanInterval
    ? `a stream of faults at one site, one every ${plural(campaign.meanInterval, 'cycle')} on average`
    : 'one fault';
  return [
    `We injected faults with Faultline ${version} (seed ${seed}) into ${program} on a simulated machine with ${plural(machine.cores, `${machine.core.model} RISC-V core`)}, ${protection}.`,
    `Each trial had ${faults}, between cycles ${grouped(survey.window.from)} and ${grouped(survey.window.to)}, in ${listed(models, 'or')}${cores}.`,
    survey.sites.some(({ id }) => id === 'memory') &&
      'Main memory was limited to the pages that the program touches.',
    'A failure is a detected unrecoverable error, a silent corruption of the output, a crash or a hang.',
    detector.kind === 'assumed' &&
      `Detection was assumed, not simulated: an alarm followed every fault after ${plural(detector.latency, 'cycle')}.`,
  ];
}

function censusSentences({ campaign, detector }: Campaign, { storage, sites }: CampaignSummary): Sentences {
  if (storage?.liveShare === undefined) {
    const obstacle = storage && censusObstacleOf(campaign, detector);
    return [
      `Faults were drawn uniformly within each site${obstacle ? `, with no census of live bits, since ${obstacle}` : ''}.`,
    ];
  }
  const unseen = sites.filter(({ kind, liveShare }) => kind === 'storage' && liveShare === undefined);
  return [
    `A census of the fault-free run found that ${shareText(storage.liveShare)} of the flips in storage are live, that is, used before they are overwritten; the others were counted as masked.`,
    unseen.length > 0 &&
      `Every flip counted as live in ${fewListed(
        unseen.map(({ id }) => id),
        'site',
      )}, whose uses the census cannot see.`,
    "Trials were drawn uniformly from each site's live flips.",
  ];
}

function precisionSentences(
  experiment: Campaign,
  summary: CampaignSummary,
  precision: PrecisionSummary,
  trials: number,
): Sentences {
  const [found, ...drawing] = censusSentences(experiment, summary);
  if (trials === 0 && precision.stoppedBy)
    return [summary.storage && found, 'No fault could fail, so no trial was needed.'];
  const confidence = shareAsText(experiment.campaign.confidence);
  const goal = `the ${confidence} confidence interval of the share of failures was within ${targetText(precision)}`;
  const stop = {
    precision: `until ${goal}, which took ${plural(trials, 'trial')}`,
    budget: `until the budget of ${plural(trials, 'trial')} was spent, which gave ${reachedText(precision)} at ${confidence} confidence`,
    going: `and the campaign is unfinished: ${plural(trials, 'trial')} so far, at ${confidence} confidence`,
  };
  return [
    found,
    ...drawing,
    `They were allocated to the sites in rounds, by Neyman's rule on the outcomes of earlier rounds, ${stop[precision.stoppedBy ?? 'going']}.`,
    "Each site has a Clopper–Pearson interval, built for two thirds of the nominal error rate to allow for the repeated looks, and a total's interval combines those of its sites in quadrature.",
    precision.stoppedBy !== null &&
      'Estimates were corrected for the bias of sequential sampling by the method of Girshick, Mosteller and Savage.',
  ];
}

export function methodOf(
  experiment: Campaign,
  survey: Survey,
  summary: CampaignSummary,
  version: string,
): string {
  const { precision, storage, outsideStorage, counts } = summary;
  const trials = among(counts, TRIAL_OUTCOMES);
  const sampling = precision
    ? precisionSentences(experiment, summary, precision, trials)
    : [
        `We ran ${plural(trials, 'trial')}, shared equally among the sites and drawn uniformly within each.`,
        `Shares have Wilson intervals at ${shareAsText(experiment.campaign.confidence)} confidence.`,
      ];
  return [
    ...settingSentences(experiment, survey, version),
    ...sampling,
    storage &&
      summary.sites.length > 1 &&
      'The total for storage weights each site by its size in bit-cycles.',
    outsideStorage &&
      storage &&
      'Event and component sites are no part of that total, and are reported apart.',
    counts.error > 0 && `The simulator failed in ${plural(counts.error, 'trial')}, which no share counts.`,
  ]
    .filter(Boolean)
    .join(' ');
}
