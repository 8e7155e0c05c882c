import type { Ports } from '../../machine/ports.ts';
import { type Checker, type Gathered, Rounds } from '../checking/rounds.ts';
import { detects } from '../covers.ts';
import { protocol, snooping, unmet } from '../recovery/needs.ts';
import type { Scheme } from '../scheme.ts';
import { Controllers, Register } from './controllers.ts';
import { PARAMETERS, type Settings, STATISTICS } from './settings.ts';
import { wrap } from './signatures.ts';

interface Report {
  coherence: bigint;
  message: bigint;
  count: number;
  arrival: number;
}

const REPORT_BYTES = 16;

/** Gathers each controller's signatures for an interval, and tests the two invariants. */
class ServiceProcessor implements Checker<Report[]> {
  private readonly controllers: Controllers;
  private readonly rounds: Rounds<Report[]>;
  private readonly counts: Int32Array;
  /** For each controller, its reports of intervals that some other has yet to end. */
  private readonly state: { latched: Report[][] };
  private readonly intervals: Float64Array;

  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
  ) {
    this.controllers = new Controllers(ports, settings, (controller, time) => this.count(controller, time));
    this.rounds = new Rounds(ports, this);
    this.counts = ports.state.numbers('request counts', new Int32Array(this.controllers.all.length));
    this.state = ports.state.data('latched signatures', {
      latched: this.controllers.all.map((): Report[] => []),
    });
    this.intervals = ports.statistics.declare(STATISTICS).intervals;
  }

  isIdle(): boolean {
    return this.counts.every((count) => count === 0);
  }

  close(time: number): Gathered<Report[]> {
    this.counts.forEach((_, controller) => this.latch(controller, time));
    const gathered = this.gather();
    // Any that are left are of controllers that were a whole interval ahead, which the counts just gathered show.
    this.state.latched = this.state.latched.map(() => []);
    return gathered;
  }

  judge(reports: Report[]): void {
    const { ports } = this;
    const { checkers } = this.settings;
    const differs = (part: 'message' | 'count'): boolean =>
      reports.some((report) => report[part] !== reports[0][part]);
    this.intervals[0]++;
    if (
      checkers.includes('coherence') &&
      wrap(reports.reduce((sum, { coherence }) => sum + coherence, 0n)) !== 0n
    )
      ports.alarm('the coherence signatures do not sum to zero');
    else if (checkers.includes('message') && differs('message')) ports.alarm('the message signatures differ');
    else if (differs('count')) ports.alarm('the controllers have counted different numbers of requests');
  }

  restart(): void {
    this.counts.fill(0).forEach((_, controller) => this.controllers.clear(controller));
    this.state.latched = this.state.latched.map(() => []);
    this.controllers.restartIds();
  }

  private count(controller: number, time: number): void {
    if (++this.counts[controller] < this.settings.requests) return;
    this.latch(controller, time);
    if (this.state.latched.every((reports) => reports.length > 0)) this.rounds.submit(this.gather());
  }

  private latch(controller: number, time: number): void {
    const { node, signatures } = this.controllers.all[controller];
    this.state.latched[controller].push({
      coherence: signatures[Register.Coherence],
      message: signatures[Register.Message],
      count: this.counts[controller],
      arrival: this.rounds.report(node, REPORT_BYTES, time),
    });
    this.counts[controller] = 0;
    this.controllers.clear(controller);
  }

  private gather(): Gathered<Report[]> {
    const summary = this.state.latched.flatMap((reports) => reports.splice(0, 1));
    return { summary, arrival: Math.max(...summary.map(({ arrival }) => arrival)) };
  }
}

export const invariantSignatures: Scheme<typeof PARAMETERS> = {
  id: 'invariant-signatures',
  title: 'Invariant signatures',
  summary:
    'Each snooping controller folds the requests that it sees into two signatures, which must balance and agree across the machine.',
  isMemoryChecker: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [detects(['controller.skip']), detects(['message.*'], { leg: 'request' })],
  needs: (machine, { checkers }) =>
    unmet(
      snooping(machine, 'every controller must see every request in one order'),
      checkers.includes('coherence') &&
        protocol(machine, ['mosi', 'msi'], 'the coherence checker has no rule for the E state'),
    ),
  attach: (ports, settings) => void new ServiceProcessor(ports, settings),
};
