import type { StateRegistry } from '../state/registry.ts';

export interface Statistic {
  /** The key in results and exports. */
  name: string;
  label: string;
  unit: string;
  help: string;
}

export type StatisticGroup = Record<string, Statistic>;

/** One count for each core. */
export type Counters<G> = { readonly [K in keyof G]: Float64Array };

export function statistic(name: string, label: string, unit: string, help: string): Statistic {
  return { name, label, unit, help };
}

/** The counters of one machine. They are registered state, so a snapshot covers them. */
export class Statistics {
  private readonly counts = new Map<string, Float64Array>();

  constructor(
    private readonly state: StateRegistry,
    private readonly cores: number,
  ) {}

  /** Components that declare the same statistic share its counters. */
  declare<G extends StatisticGroup>(group: G): Counters<G> {
    const entries = Object.entries(group).map(([key, { name }]) => [key, this.counter(name)]);
    return Object.fromEntries(entries) as Counters<G>;
  }

  perCore(): Record<string, number[]> {
    return Object.fromEntries([...this.counts].map(([name, counts]) => [name, [...counts]]));
  }

  ofCores(name: string): number[] {
    return [...(this.counts.get(name) ?? [])];
  }

  total(name: string): number {
    return this.counts.get(name)?.reduce((sum, count) => sum + count) ?? 0;
  }

  private counter(name: string): Float64Array {
    let counts = this.counts.get(name);
    if (!counts) {
      const declare = (): Float64Array =>
        this.state.numbers(`statistic ${name}`, new Float64Array(this.cores));
      // A program can read how many instructions it has retired.
      counts = name === 'instructions' ? declare() : this.state.asRecord(declare);
      this.counts.set(name, counts);
    }
    return counts;
  }
}
