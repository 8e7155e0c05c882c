import { BaseSequencer } from 'vitest/node';

const LONG = /src-sim\/studies\/|\/(coverage|damage|presets|pairs|workloads|random-\w+)\.test\.ts$/;

/** A fresh checkout has no timings, so Vitest goes by size, and a small file that takes minutes would run last, alone. */
export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const isLong = ({ moduleId }) => Number(LONG.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isLong(b) - isLong(a));
  }
}
