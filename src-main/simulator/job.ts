/** What a job folder holds. The lab writes it, and the worker that lies in it reads it on the cluster. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import type { CampaignPlan } from '../../src-sim/experiments/campaign/plan.ts';
import type { Draw } from '../../src-sim/experiments/campaign/precision/steering.ts';
import type { Survey } from '../../src-sim/experiments/campaign/survey.ts';
import type { SettledTrial } from '../../src-sim/experiments/campaign/trial.ts';
import type { Experiment } from '../../src-sim/experiments/experiment.ts';
import type { RunResult } from '../../src-sim/experiments/result.ts';

export const JOB_FILE = 'job.json';

/** A campaign, or one of a sweep's runs or campaigns. */
export interface JobItem {
  id: string;
  experiment: Experiment;
  /** Files are named by their digests, under `inputs/`. */
  inputs: {
    name: string;
    args: string[];
    elf: string;
    stdin: string;
    files: { name: string; digest: string }[];
  };
  /** Equal shares of a campaign's trials; 1 for a run. For a campaign by precision, the shards that work on it together. */
  parts: number;
  /** The id of the item whose estimate its relative precision may be taken from. */
  reference?: string;
}

export interface Job {
  id: string;
  simulatorVersion: string;
  isAccelerated: boolean;
  /** Tasks of the job array. */
  shards: number;
  items: JobItem[];
}

/** What is saved at one go. A shard that is run again skips the pieces that it has saved. */
export interface Piece {
  item: JobItem;
  part: number;
  shard: number;
}

export type PieceResult =
  | { error: string }
  | { result: RunResult; hostSeconds: number }
  | {
      /** The fault-free run. */
      result: RunResult;
      hostSeconds: number;
      survey: Survey;
      trials: SettledTrial[];
      /** Only a campaign's first part perturbs the timing. */
      warnings?: string[];
    };

/** The fault-free runs of a campaign by precision, saved by whichever shard makes them first. */
export type PlanResult =
  { error: string } | { plan: Required<CampaignPlan>; result: RunResult; hostSeconds: number };

/** Consecutive draws of one site, in a campaign by precision. Any shard may simulate them. */
export interface Chunk {
  name: string;
  site: string;
  from: number;
  to: number;
}

export interface ChunkResult {
  trials: SettledTrial[];
  hostSeconds: number;
}

/** The first line of a result's file. The second is the result. */
export interface PieceStamp {
  simulatorVersion: string;
  job: string;
  piece: string;
  digest: string;
}

export const digestOfData = (data: unknown): string =>
  createHash('sha256').update(JSON.stringify(data)).digest('hex');

/** Neighbours share a shard, which then makes a campaign's fault-free run only once. */
export function piecesOf({ items, shards }: Job): Piece[] {
  const all = items.flatMap((item) => Array.from({ length: item.parts }, (_, part) => ({ item, part })));
  return all.map((piece, place) => ({ ...piece, shard: Math.floor((place * shards) / all.length) }));
}

export const nameOf = ({ item, part }: Piece): string => `${item.id}-${part}`;

export const fileNamed = (folder: string, name: string): string => join(folder, 'results', `${name}.jsonl`);

/** The first of a piece's trials, and the one after its last. */
export function rangeOf({ item, part }: Piece, trials: number): [number, number] {
  return [Math.floor((trials * part) / item.parts), Math.floor((trials * (part + 1)) / item.parts)];
}

export const planNameOf = ({ id }: JobItem): string => `${id}-plan`;

/** Chunks start small, so that many shards can share the first rounds, and grow so that the files stay few. */
export function chunkOf({ id }: JobItem, { sites }: Survey, { site, number }: Draw): Chunk {
  const size = Math.min(1024, Math.max(4, 2 ** (number.toString(2).length - 6)));
  const from = number - (number % size);
  return {
    name: `${id}-site${sites.findIndex((one) => one.id === site)}-${from}`,
    site,
    from,
    to: from + size,
  };
}
