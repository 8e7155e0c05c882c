/** The part of the lab's API for work on a cluster. This file holds types only. */
import type { Draft, DraftOptions } from './api.ts';

export interface SubmitOptions extends DraftOptions {
  /** Where the job's own folder is made. The cluster's nodes must see it under the same path. */
  folder?: string;
  /** Tasks of the job array; chosen by the size of the work if absent. */
  shards?: number | string;
  /** The most shards that may run at one time. */
  atOnce?: number | string;
  /** Words for `sbatch`, or a line of them with quotes as in a shell. */
  sbatch?: string[] | string;
  /** Only writes the folder, as happens anyway where there is no `sbatch`. */
  isExport?: boolean;
  accelerate?: boolean;
}

export interface JobView {
  id: string;
  folder: string;
  shards: number;
  /** How many shards are in the library. */
  collected: number;
  /** How many Slurm has waiting or running. */
  active: number;
  /** Shards that were begun, or that Slurm no longer has, and whose results are lacking. */
  failed: { shard: number; reason: string }[];
  /** How many have given no sign yet, where Slurm cannot be asked or was never given them. */
  unheard: number;
  /** There are failed or unheard shards, and Slurm is here and answers. */
  canSubmit: boolean;
  /** To be run in the folder, on the cluster, for the failed and unheard shards; null if there are none. */
  command: string | null;
  /** Slurm's id for the array, in the answer to a call that submitted one. */
  slurmJob?: string;
  warnings: string[];
}

export interface ClusterApi {
  /** `folder` is a suggestion. */
  cluster(): Promise<{ hasSlurm: boolean; folder: string }>;
  /** Saves a campaign or sweep as `submitted`, writes its job folder, and hands that to Slurm. */
  submit(draft: Draft, options?: SubmitOptions): Promise<JobView>;
  /** Where its job folder was last seen; null for work that was never submitted. */
  jobFolder(id: string): Promise<string | null>;
  /** Merges what has finished. `folder` is for a job folder that has moved. */
  collect(id: string, folder?: string): Promise<JobView>;
  /** The same from the folder alone, which this library need not have seen before. */
  collectFolder(folder: string): Promise<JobView>;
  /** Collects, and submits the failed and unheard shards. `sbatch` is added to the earlier options. */
  resubmit(id: string, sbatch?: SubmitOptions['sbatch']): Promise<JobView>;
  /** Has Slurm cancel the shards that wait or run. What they have saved can still be collected. */
  withdraw(id: string): Promise<JobView>;
}
