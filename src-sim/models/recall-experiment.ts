export interface RecallExperiment {
  ways: number;
  /** Shared over total private capacity. */
  ratio: number;
  /** Of private lines and of recalled ones. Under `fifo`, a recalled private line is also the next to be refilled. */
  victims: 'random' | 'fifo';
  misses: number;
  /** Gives a whole number from 0 to `bound` - 1. */
  draw(bound: number): number;
}

const SETS = 512;
const EMPTY = -1;

/**
 * The recall experiment of Martin, Hill and Sorin's section 6: unshared misses go from fully associative private
 * caches to random sets of the shared cache. Returns the share that find their set full of privately held lines.
 */
export function sampleRecallRate({ ways, ratio, victims, misses, draw }: RecallExperiment): number {
  const lines = Math.round((SETS * ways) / ratio);
  const setOf = new Int32Array(lines).fill(EMPTY);
  const holders = Array.from({ length: SETS }, (): number[] => []);
  /** In the order filled. */
  const filled = new Set(setOf.keys());
  let recalled: number | undefined;
  let recalls = 0;
  for (let miss = -10 * lines; miss < misses; miss++) {
    const line = victims === 'random' ? draw(lines) : (recalled ?? filled.values().next().value ?? 0);
    if (setOf[line] !== EMPTY) holders[setOf[line]].splice(holders[setOf[line]].indexOf(line), 1);
    const set = holders[(setOf[line] = draw(SETS))];
    [recalled] = set.length < ways ? [] : set.splice(victims === 'random' ? draw(ways) : 0, 1);
    if (recalled !== undefined) setOf[recalled] = EMPTY;
    if (recalled !== undefined && miss >= 0) recalls++;
    set.push(line);
    if (victims === 'fifo' && filled.delete(line)) filled.add(line);
  }
  return recalls / misses;
}
