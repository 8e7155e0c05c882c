/** A campaign's census, for a person. */
import { shareText } from '../../src-sim/experiments/campaign/labels.ts';
import { total } from '../../src-sim/experiments/simulation.ts';
import { grouped } from '../../src-sim/text.ts';
import type { CampaignView } from '../lab/api.ts';
import { table } from './print.ts';

const BARS = ' ▁▂▃▄▅▆▇█';
const COLUMNS = 25;

/** A small chart of live bits over the window, as high as the site's own peak. */
function chartOf(overTime: number[]): string {
  const step = Math.ceil(overTime.length / COLUMNS);
  const means = Array.from({ length: Math.ceil(overTime.length / step) }, (_, column) => {
    const some = overTime.slice(column * step, (column + 1) * step);
    return total(some) / some.length;
  });
  const peak = Math.max(...means) || 1;
  return means.map((mean) => BARS[Math.ceil(((BARS.length - 1) * mean) / peak)]).join('');
}

export function censusText({ census, summary }: CampaignView): string {
  const stored = (summary?.sites ?? []).filter(({ kind }) => kind === 'storage');
  const rows = stored.map(({ id, bits, liveShare }) => {
    const overTime = census?.sites[id]?.overTime;
    return liveShare === undefined || !overTime
      ? [id, grouped(bits), '100%', 'its uses cannot be seen']
      : [id, grouped(bits), shareText(liveShare), chartOf(overTime)];
  });
  const { bits = 0, liveShare = 1 } = summary?.storage ?? {};
  const all = rows.length > 1 ? [['all storage', grouped(bits), shareText(liveShare), '']] : [];
  return table([['census', 'bits', 'live (AVF at most)', 'live bits over time'], ...rows, ...all]);
}
