/** Where a campaign or sweep is to run. It is no part of the experiment, and is remembered from one to the next. */
const KEY = 'faultline where';

export interface Where {
  place: 'here' | 'slurm' | 'folder';
  folder: string;
  shards: string;
  atOnce: string;
  sbatch: string;
}

function recall(): Partial<Where> {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? '{}') as Partial<Where>;
  } catch {
    return {};
  }
}

export const where = $state<Where>({
  folder: '',
  shards: '',
  atOnce: '',
  sbatch: '',
  ...recall(),
  place: 'here',
});

export function rememberWhere(): void {
  localStorage.setItem(KEY, JSON.stringify({ folder: where.folder, sbatch: where.sbatch }));
}
