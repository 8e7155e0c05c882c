import type { Ports } from '../../machine/ports.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import { STATISTICS } from './settings.ts';

const RETRY = 1;
const FAULT = 2;

/** The two flip-flops of section 5.2.4: one bad cycle repeats the access, and two in a row stop the cache. */
export class ErrorFlag {
  private readonly bits: DenseArray;
  private readonly counts;

  constructor(
    private readonly ports: Ports,
    private readonly core: number,
  ) {
    const help = 'The error flag: Retry in bit 0, and FAULT in bit 1.';
    this.bits = ports.state.array({ name: `${ports.id}.flag`, help, core, entries: 1, width: 2 });
    this.counts = ports.statistics.declare(STATISTICS);
  }

  get isClear(): boolean {
    return this.bits.bytes[0] === 0 && this.bits.watchers.length === 0;
  }

  /** Ends a cache cycle, in which `problem` was seen. Returns whether the access is repeated. */
  clock(problem: string | undefined): boolean {
    if (problem === undefined && this.isClear) return false;
    const { ports, core, bits } = this;
    const before = bits.get(0);
    if (before & FAULT || (before & RETRY && problem !== undefined)) {
      this.fault(problem === undefined ? 'the error flag is set' : `${problem}, in two cycles running`);
      return false;
    }
    bits.set(0, problem === undefined ? 0 : RETRY);
    if (problem !== undefined) {
      this.counts.retries[core]++;
      ports.show({ cycle: ports.now(), core, label: 'retry', text: problem });
    } else if (before & RETRY)
      ports.recovered('the cache access went well when repeated', { cycles: 1, lostWork: 0 }, core);
    // A Retry that is stuck at 0 would have the access repeated for ever.
    if (problem !== undefined && !(bits.get(0) & RETRY)) this.fault(problem);
    return (bits.get(0) & RETRY) !== 0 && problem !== undefined;
  }

  /** The alarm takes the place of the flip-flop, which whatever recovers would reset. */
  fault(reason: string): void {
    this.bits.set(0, 0);
    this.ports.alarm(`FAULT: ${reason}`, this.core);
  }
}
