/** The entry of the worker that is copied into a job folder. It carries out one shard, and needs nothing but Node. */
import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { digestOf } from '../../db/inputs.ts';
import { InputError, messageOf } from '../../src-sim/errors.ts';
import { instabilityOf } from '../../src-sim/experiments/campaign/instability.ts';
import { isByPrecision } from '../../src-sim/experiments/campaign/settings.ts';
import { type Campaign, PERTURBATIONS } from '../../src-sim/experiments/campaign/survey.ts';
import type { Observation } from '../../src-sim/experiments/outcomes.ts';
import type { ProgramInputs } from '../../src-sim/program/program.ts';
import { SIMULATOR_VERSION } from '../../src-sim/version.ts';
import type { CampaignApi } from './campaign.ts';
import * as jobs from './job.ts';
import { ResultFiles } from './result-files.ts';
import { createService } from './service.ts';
import { SharedCampaigns } from './shared-campaigns.ts';

const folder = import.meta.dirname;
const service = createService();
let opened: { id: string; surveyed: ReturnType<CampaignApi['survey']> } | undefined;

function readInput(digest: string): Uint8Array {
  const bytes = readFileSync(join(folder, 'inputs', digest));
  if (digestOf(bytes) !== digest) throw new Error(`inputs/${digest} has changed; copy the job folder again`);
  return bytes;
}

function inputsOf({ inputs }: jobs.JobItem): ProgramInputs {
  const files = inputs.files.map(({ name, digest }) => ({ name, bytes: readInput(digest) }));
  return { ...inputs, elf: readInput(inputs.elf), stdin: readInput(inputs.stdin), files };
}

function runTrials(piece: jobs.Piece, campaign: Campaign, isAccelerated: boolean): jobs.PieceResult {
  const start = performance.now();
  const inputs = inputsOf(piece.item);
  if (opened?.id !== piece.item.id) {
    opened = { id: piece.item.id, surveyed: service.survey(campaign, inputs) };
    service.open(campaign, inputs, opened.surveyed.survey, isAccelerated);
  }
  const { survey, result, judged } = opened.surveyed;
  const perturb = (number: number): Observation => service.perturb(campaign, inputs, number);
  const warnings =
    piece.part === 0 ? [instabilityOf(judged, PERTURBATIONS.map(perturb)) ?? []].flat() : undefined;
  const [from, to] = jobs.rangeOf(piece, survey.trials);
  const indices = Array.from({ length: to - from }, (_, i) => from + i);
  const pruned = service.prune(indices);
  const settled = new Set(pruned.map(({ trial }) => trial.index));
  const open = indices.filter((index) => !settled.has(index)).map((index) => ({ index }));
  const trials = [...pruned, ...service.runTrials(open)];
  return { survey, result, warnings, trials, hostSeconds: (performance.now() - start) / 1000 };
}

/** An experiment that cannot be carried out would fail the same way again, so that is a result too. */
async function carryOut(piece: jobs.Piece, { isAccelerated }: jobs.Job): Promise<jobs.PieceResult> {
  const { experiment } = piece.item;
  try {
    if (experiment.campaign) return runTrials(piece, experiment as Campaign, isAccelerated);
    return await service.run(experiment, inputsOf(piece.item), {});
  } catch (error) {
    if (error instanceof InputError) return { error: error.message };
    throw error;
  }
}

async function runShard(written: string | undefined): Promise<void> {
  const job = JSON.parse(readFileSync(join(folder, jobs.JOB_FILE), 'utf8')) as jobs.Job;
  if (job.simulatorVersion !== SIMULATOR_VERSION)
    throw new Error(
      `the job is for Faultline ${job.simulatorVersion}, and this worker is ${SIMULATOR_VERSION}`,
    );
  const pieces = jobs.piecesOf(job).filter(({ shard }) => String(shard) === written);
  if (pieces.length === 0) throw new Error(`give the number of a shard, from 0 to ${job.shards - 1}`);
  const files = new ResultFiles(folder, jobs.digestOfData(job), SIMULATOR_VERSION);
  const shared = new SharedCampaigns(job, files, inputsOf);
  for (const [place, piece] of pieces.entries()) {
    if (isByPrecision(piece.item.experiment.campaign)) await shared.finish(piece.item);
    else if (files.has(jobs.nameOf(piece))) continue;
    else files.save(jobs.nameOf(piece), await carryOut(piece, job));
    console.log(`Saved piece ${place + 1} of ${pieces.length} on ${hostname()}.`);
  }
}

await runShard(process.argv[2]).catch((error: unknown) => {
  console.error(`faultline: ${messageOf(error)}`);
  process.exitCode = 1;
});
