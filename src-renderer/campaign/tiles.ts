/** A campaign's main figures. */
import type { SavedRun } from '../../src-main/lab/api.ts';
import type { CampaignSummary } from '../../src-sim/experiments/campaign/summary.ts';
import { grouped, plural } from '../../src-sim/text.ts';
import { type Shown, shown, shownHours, shownShare } from '../charts/estimates.ts';
import { shownPrecision } from './precision.ts';
import { duration } from './progress.ts';
import { isAllStorage, isJudged, storageOf } from './scopes.ts';

type Tile = { label: string; value: Shown; help?: string };
type Tiles = (Tile | false | undefined)[];

function storageTiles(summary: CampaignSummary): Tiles {
  const storage = storageOf(summary);
  const isWhole = isAllStorage(summary);
  if (!storage) return [];
  return [
    {
      label: 'Storage faults that fail',
      value: shownShare(storage.shares.failure),
      help: 'Due, sdc, crash and hang together, each site weighted by its size.',
    },
    isWhole && {
      label: 'Silent corruption',
      value: shownShare(storage.shares.sdc),
      help: 'The share of storage faults that end in a wrong result.',
    },
    {
      label: isWhole ? 'Expected failures, bit-cycles' : 'Expected in storage, bit-cycles',
      value: shown(storage.expectedFailures),
      help: 'The fault space of storage times the share that fails. Rank schemes by this.',
    },
    // With a precision and a second total, the row is full. The panel of failure rates has the MTTF too.
    (isWhole || !summary.precision) &&
      storage.mttf && {
        label: isWhole ? 'MTTF, at the assumed rate' : 'MTTF of storage, assumed rate',
        value: shownHours(storage.mttf.failure),
      },
  ];
}

/** Where every site has the same number of trials, counts of trials mean something. */
function equalTiles(summary: CampaignSummary): Tiles {
  const { pooled, counts } = summary;
  const hasStorage = storageOf(summary) !== undefined;
  return [
    !isAllStorage(summary) &&
      isJudged(pooled) && {
        label: 'Share of trials that fail',
        value: shownShare(pooled.shares.failure),
        help: 'Due, sdc, crash and hang together, at every site. Each trial has the same weight.',
      },
    ...storageTiles(summary),
    !hasStorage && { label: 'Trials that failed', value: { text: grouped(pooled.failed) } },
    !hasStorage && { label: 'Trials that recovered', value: { text: grouped(counts.recovered) } },
  ];
}

function weightedTiles(summary: CampaignSummary): Tiles {
  const { storage, outsideStorage, pooled } = summary;
  const others = storage ? outsideStorage : pooled;
  const subject = pooled.shares['not-injected'] ? 'Runs' : storage ? 'Other faults' : 'Faults';
  return [
    ...storageTiles(summary),
    others &&
      isJudged(others) && {
        label: `${subject} that fail`,
        value: shownShare(others.shares.failure),
        help: `Due, sdc, crash and hang together, with each ${storage ? 'event and component ' : ''}site counted equally.`,
      },
  ];
}

export function tilesOf(run: SavedRun, summary: CampaignSummary): Tile[] {
  const { sites, precision } = summary;
  const tiles: Tiles = [
    {
      label: 'Trials',
      value: {
        text: grouped(run.finished),
        range: `at ${plural(sites.length, 'site')}, in ${duration(run.hostSeconds ?? 0)}`,
      },
    },
    precision && {
      label: precision.stoppedBy ? 'Precision reached' : 'Precision so far',
      value: shownPrecision(precision),
      help: 'Half the width of the interval of the share of faults that fail.',
    },
    ...(precision ? weightedTiles(summary) : equalTiles(summary)),
  ];
  return tiles.flatMap((tile) => tile || []);
}
