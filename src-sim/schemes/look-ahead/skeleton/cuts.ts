/** The dependence analysis of the thesis's section 5.2.3, on a trace of basic blocks. */

/** From the block that makes a value to the one that uses it. */
export interface Arc {
  from: number;
  to: number;
}

/**
 * For the cut before each block, Dmin: the shortest arc that crosses it, or `limit` if none is shorter. `starts` has the
 * time at which each block begins.
 */
export function shortestArcs(starts: ArrayLike<number>, arcs: Iterable<Arc>, limit: number): Int32Array {
  const shortest = new Int32Array(starts.length).fill(limit);
  for (const { from, to } of arcs) {
    const length = starts[to] - starts[from];
    if (length < limit)
      for (let cut = from + 1; cut <= to; cut++) shortest[cut] = Math.min(shortest[cut], length);
  }
  return shortest;
}
