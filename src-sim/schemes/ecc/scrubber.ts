import type { Ports } from '../../machine/ports.ts';
import type { CodedArray } from '../codes/coded-array.ts';

/**
 * Every `interval` cycles, reads the next entry of each array, so that a lone flip is corrected before a second
 * joins it. In main memory and the directory it visits only pages that have been written. It uses idle port cycles.
 */
export function startScrubber(
  ports: Ports,
  arrays: CodedArray[],
  interval: number,
  scrubbed: Float64Array,
): void {
  const cursors = ports.state.numbers('ecc scrub cursors', new Int32Array(arrays.length));
  const schedule = ports.timer<null>('scrub', () => {
    arrays.forEach(({ data }, index) => {
      let entry = data.nextPresent(cursors[index]);
      if (entry < 0) entry = data.nextPresent(0);
      if (entry < 0) return;
      data.reading(entry);
      cursors[index] = entry + 1;
      scrubbed[data.core ?? 0]++;
    });
    schedule(ports.now() + interval, null);
  });
  schedule(interval, null);
}
