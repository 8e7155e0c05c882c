/** What a job folder holds. The lab writes it, and the worker that lies in it reads it on the cluster. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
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
  /** Equal shares of a campaign's trials; 1 for a run. */
  parts: number;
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

/** The first line of a piece's file. The second is its result. */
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

export const fileOf = (folder: string, piece: Piece): string =>
  join(folder, 'results', `${nameOf(piece)}.jsonl`);

/** The first of a piece's trials, and the one after its last. */
export function rangeOf({ item, part }: Piece, trials: number): [number, number] {
  return [Math.floor((trials * part) / item.parts), Math.floor((trials * (part + 1)) / item.parts)];
}
