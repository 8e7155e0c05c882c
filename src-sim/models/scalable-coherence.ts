/**
 * The arithmetic of Martin, Hill and Sorin, "Why On-Chip Cache Coherence is Here to Stay" (2011). Where the paper
 * gives only results or a plot, the formula is a reconstruction that yields them.
 */

export interface MessageSizes {
  /** Bytes in a control message. A data message has a block on top. */
  control: number;
  block: number;
}

export const PAPER_SIZES: MessageSizes = { control: 8, block: 64 };

/** Bytes for a miss to an unshared block that replaces a clean or a dirty one (Table 1). */
export function unsharedTraffic({ control, block } = PAPER_SIZES): Record<
  'incoherent' | 'coherent',
  { clean: number; dirty: number }
> {
  const data = control + block;
  return {
    incoherent: { clean: control + data, dirty: control + 2 * data },
    coherent: { clean: 3 * control + data, dirty: 2 * control + 2 * data },
  };
}

/** Bytes a miss when each write miss, with its invalidations, is followed by `readers` read misses (section 4.2). */
export function sharedTraffic(
  readers: number,
  invalidations = readers,
  { control, block } = PAPER_SIZES,
): number {
  const exchange = 2 * control + block;
  return ((2 + readers) * exchange + 2 * control * invalidations) / (readers + 1);
}

/** Invalidations a write under Origin-style tracking in `bits` bits, with readers spread out or placed at random. */
export function coarseInvalidations(
  cores: number,
  bits: number,
  readers: number,
  placement: 'spread' | 'random' = 'spread',
): number {
  if (cores <= bits || readers <= Math.floor(bits / Math.ceil(Math.log2(cores)))) return readers;
  const group = Math.ceil(cores / bits);
  if (placement === 'spread') return Math.min(cores, readers * group);
  let isGroupEmpty = 1;
  for (let reader = 0; reader < readers; reader++)
    isGroupEmpty *= Math.max(0, cores - group - reader) / (cores - reader);
  return cores * (1 - isGroupEmpty);
}

/** The worst ratio of that traffic to exact tracking's, over the number of readers (section 5.1). */
export function coarsePenalty(
  cores: number,
  bits: number,
  placement: 'spread' | 'random' = 'spread',
): { ratio: number; readers: number } {
  const ratios = Array.from(
    { length: cores },
    (_, i) => sharedTraffic(i + 1, coarseInvalidations(cores, bits, i + 1, placement)) / sharedTraffic(i + 1),
  );
  const ratio = ratios.reduce((worst, next) => Math.max(worst, next));
  return { ratio, readers: ratios.indexOf(ratio) + 1 };
}

/** Sharer bits over data bits, when each of `levels` inclusive levels tracks only its children (section 5.2). */
export function inclusiveStorage(cores: number, levels = 1, block = PAPER_SIZES.block): number {
  let children = 1;
  while (children ** levels < cores) children++;
  return children / (8 * block);
}

/**
 * A dataless directory's size over that of all caches (section 7). `ratio` is shared over total private capacity.
 * There are two entries for each private block, each 64 bits against a block's 48 + 512.
 */
export function separateDirectoryStorage(
  ratio: number,
  levels: 1 | 2 = 1,
  entries = 2,
  entrySize = 64 / (48 + 512),
): number {
  return entries * entrySize * (levels === 1 ? 1 / (1 + ratio) : (2 + ratio) / (1 + ratio + ratio ** 2));
}

/** The share of shared-cache misses that recall a line (section 6): Erlang's loss formula. */
export function recallRate(ways: number, ratio: number): number {
  const load = ways / ratio;
  let rate = 1;
  for (let way = 1; way <= ways; way++) rate = (load * rate) / (way + load * rate);
  return rate;
}
