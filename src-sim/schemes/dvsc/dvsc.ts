import type { Ports } from '../../machine/ports.ts';
import { LogicalTime } from '../checking/logical-time.ts';
import { Reports } from '../checking/reports.ts';
import { type Checker, type Gathered, REPORT_TIMEOUT, Rounds } from '../checking/rounds.ts';
import { WindowBuffer } from '../checking/window-buffer.ts';
import { detects, IN_THE_PROTOCOL } from '../covers.ts';
import { TransactionWatch } from '../recovery/transaction-watch.ts';
import type { Scheme } from '../scheme.ts';
import { CacheEpochs } from './cache-epochs.ts';
import { keyOf, Part } from './epochs.ts';
import { MemoryEpochs } from './memory-epochs.ts';
import { PARAMETERS, type Settings, STATISTICS } from './settings.ts';

interface Round {
  number: number;
  /** Logical. */
  time: number;
  isAgreed: boolean;
}

/** Carries the caches' epochs to their homes, through the window buffers, to be checked. */
class Verifier implements Checker<Round> {
  private readonly time: LogicalTime;
  private readonly caches: CacheEpochs;
  private readonly memory: MemoryEpochs;
  private readonly windows: WindowBuffer[];
  private readonly reports: Reports<{ round: number; report: Int32Array }>;
  private readonly rounds: Rounds<Round>;
  private readonly state: { round: number; closedAt: number; hasSent: boolean };

  constructor(
    private readonly ports: Ports,
    settings: Settings,
  ) {
    const { harts, homes } = ports;
    const state = (this.state = ports.state.data<Verifier['state']>('dvsc', {
      round: 0,
      closedAt: 0,
      hasSent: false,
    }));
    new TransactionWatch(ports, REPORT_TIMEOUT);
    this.time = new LogicalTime(ports);
    this.memory = new MemoryEpochs(ports, settings);
    this.windows = harts.all.map(
      (home) =>
        new WindowBuffer(ports, home, { entries: settings.window, words: Part.Words }, (report) =>
          this.memory.check(report),
        ),
    );
    this.reports = new Reports(
      ports,
      (home, _, { round, report }) => this.windows[home].insert(keyOf(report), round, report),
      false,
    );
    this.caches = new CacheEpochs(ports, settings, this.time, (core, report, bytes, time) => {
      state.hasSent = true;
      this.reports.send(
        core,
        homes.placement.homeOf(report[Part.Block]),
        bytes,
        { round: state.round, report },
        time,
      );
    });
    this.rounds = new Rounds(ports, this);
    const deadline = 2 ** (settings.timestampBits - 2);
    this.time.onTick = (_, time) =>
      void (time - state.closedAt >= deadline && this.rounds.request(ports.soon()));
  }

  isIdle(): boolean {
    return !this.state.hasSent && this.caches.isIdle && this.time.isAgreed;
  }

  close(time: number): Gathered<Round> {
    const { state } = this;
    const { all } = this.ports.harts;
    for (const core of all) this.caches.scrub(core, time);
    const summary = {
      number: state.round++,
      time: (state.closedAt = this.time.of(0)),
      isAgreed: this.time.isAgreed,
    };
    state.hasSent = false;
    return {
      summary,
      arrival: Math.max(this.reports.latest, ...all.map((node) => this.rounds.report(node, 8, time))),
    };
  }

  judge({ number, time, isAgreed }: Round): void {
    for (const home of this.ports.harts.all) {
      this.reports.deliver(home, this.ports.now());
      this.windows[home].drain(number);
    }
    this.memory.scrub(time);
    if (!isAgreed) this.ports.alarm('the caches have counted different numbers of requests');
  }

  restart(): void {
    for (const part of [this.reports, this.memory, ...this.windows]) part.clear();
    this.time.reset();
    Object.assign(this.state, { closedAt: 0, hasSent: false });
    this.caches.restart((report) => this.memory.adopt(report));
  }
}

export const dvsc: Scheme<typeof PARAMETERS> = {
  id: 'dvsc',
  title: 'DVSC',
  summary:
    'Caches report the epochs in which they could read or write a block, and its home checks that they never overlap and that the data carries over.',
  isMemoryChecker: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [detects(IN_THE_PROTOCOL)],
  needs: () => [],
  attach: (ports, settings) => void new Verifier(ports, settings),
};
