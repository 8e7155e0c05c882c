import { addResults, type BenchPlan } from '../../src-sim/experiments/bench/summary.ts';
import { viewBench } from './bench-views.ts';
import { stopwatch, type Work } from './work.ts';
import type { Simulator } from './simulator.ts';

/** Faults are handed out, and saved, about this often. */
const ROUND_MS = 600;
/** Each share simulates the fault-free circuit again, so a smaller one would mostly do that. */
const LEAST_FAULTS = 128;

/** Simulates the faults that a bench run lacks. In each round every worker takes a share, and they are saved in order. */
export async function carryOutBench(id: string, { store, save, workers }: Work): Promise<void> {
  const { run } = viewBench(store, id);
  const inputs = { ...store.inputsOf(id), args: [] };
  const opened = new WeakSet<Simulator>();
  const withWorker = <T>(task: (simulator: Simulator) => Promise<T>): Promise<T> =>
    workers.run(async (simulator) => {
      if (!opened.has(simulator)) await simulator.call('openBench', run.experiment, inputs);
      opened.add(simulator);
      return task(simulator);
    });
  const lap = stopwatch();
  const planned = run.planned ?? 0;
  const plan =
    store.batches.planOf<BenchPlan>(id) ?? (await withWorker((simulator) => simulator.call('planBench')));
  save(() => store.batches.setPlan(id, plan, planned));
  for (let next = run.finished, size = LEAST_FAULTS; next < planned;) {
    const starts = Array.from({ length: workers.count }, (_, i) => next + i * size).filter(
      (from) => from < planned,
    );
    const began = performance.now();
    const shares = starts.map((from) =>
      withWorker((simulator) => simulator.call('simulateFaults', from, Math.min(planned, from + size))),
    );
    const results = (await Promise.all(shares)).flat();
    save(() => store.benches.add(id, results, addResults(plan, results), lap()));
    next += results.length;
    size = Math.max(
      LEAST_FAULTS,
      Math.min(4 * size, Math.floor((size * ROUND_MS) / (performance.now() - began))),
    );
  }
}
