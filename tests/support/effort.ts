/**
 * How hard the tests try, from FAULTLINE_EFFORT:
 * - `quick` (the default): directed scenarios, a smoke test for each scheme, and the main paths of the screens.
 * - `full`: every test, with fixed seeds. CI runs this.
 * - `soak`: every test with larger samples and fresh seeds. `soak:1234` repeats the soak whose seed was 1234.
 */
const TIERS = ['quick', 'full', 'soak'];
const written = process.env.FAULTLINE_EFFORT || 'quick';
const [, tier, seed] = /^(quick|full|soak)(?:(?<=soak):(\d{1,9}))?$/.exec(written) ?? [];
if (!tier) throw new Error(`FAULTLINE_EFFORT is "${written}"; it can be quick, full, soak or soak:SEED`);

export const EFFORT = tier;

/** Added to every seed. */
const FIRST_SEED = tier === 'soak' ? Number(seed ?? Math.floor(1000 + Math.random() * 999_000_000)) : 0;

/** The value of FAULTLINE_EFFORT that repeats this very run. */
export const REPEATABLE_EFFORT = tier === 'soak' ? `soak:${FIRST_SEED}` : tier;
// The configuration loads this file first. The reporter and the workers load it again, and must get the same seed.
process.env.FAULTLINE_EFFORT = REPEATABLE_EFFORT;

export const isAtLeast = (least) => TIERS.indexOf(EFFORT) >= TIERS.indexOf(least);

/** The size of a sample, or any other value, for this tier. */
export const byEffort = ({ quick, full = quick, soak = full }) => ({ quick, full, soak })[EFFORT];

/** Seed number `index`: the index itself, except in a soak. */
export const seedAt = (index) => FIRST_SEED + index;

/** Consecutive seeds, as many as this tier asks for: `seeds({ quick: 2, full: 10, soak: 100 })`. */
export const seeds = (counts) => Array.from({ length: byEffort(counts) }, (_, index) => seedAt(index));

/** Options of a test or suite that `quick` leaves out: `it('…', FULL, () => {})`. */
export const FULL = { tags: ['full'] };

/** Options of a test or suite that only `soak` runs. */
export const SOAK = { tags: ['soak'] };

/** Every item from `full` up. At `quick`, every `step`th item, from item `first` on. */
export const sampleOf = (items, step, first = 0) =>
  items.filter((_, index) => isAtLeast('full') || index % step === first % step);
