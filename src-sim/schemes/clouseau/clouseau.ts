import type { Ports } from '../../machine/ports.ts';
import { Guard } from '../../memory/cache.ts';
import { LegKind, Port } from '../../memory/legs.ts';
import { LogicalTime } from '../checking/logical-time.ts';
import { Reports } from '../checking/reports.ts';
import { type Checker, type Gathered, Rounds } from '../checking/rounds.ts';
import { detects, IN_THE_PROTOCOL } from '../covers.ts';
import { sequentialConsistency, unmet } from '../recovery/needs.ts';
import type { Scheme } from '../scheme.ts';
import { HomeVerifier } from './home-verifier.ts';
import { InformController, type Sent } from './inform-controller.ts';
import { LONGEST_INFORM } from './inform-log.ts';
import { PARAMETERS, type Settings, STATISTICS } from './settings.ts';

interface Round {
  number: number;
  isAgreed: boolean;
}

const REQUESTS = [LegKind.Request, LegKind.Forward, LegKind.Invalidation];

/** Joins each core's Inform Controller to the homes. */
class Clouseau implements Checker<Round> {
  private readonly time: LogicalTime;
  private readonly cores: InformController[];
  private readonly homes: HomeVerifier[];
  private readonly reports: Reports<Sent>;
  private readonly rounds: Rounds<Round>;
  private readonly state: { round: number };

  constructor(
    private readonly ports: Ports,
    settings: Settings,
  ) {
    const { harts, homes } = ports;
    const state = (this.state = ports.state.data('clouseau', { round: 0 }));
    const time = (this.time = new LogicalTime(ports));
    this.homes = harts.all.map((home) => new HomeVerifier(ports, settings, home));
    const reports = (this.reports = new Reports<Sent>(
      ports,
      (home, from, { round, message }) => this.homes[home].receive(from, round, message),
      true,
    ));
    const cores = (this.cores = harts.all.map(
      (core) => new InformController(ports, settings, core, { reports, round: () => state.round }),
    ));
    this.rounds = new Rounds(ports, this, settings.holdsCheckpoints === 'on');
    time.onTick = (core, now) => cores[core].tick(now);
    ports.caches.guard(Guard.All);
    ports.hookMemory({
      performed(core, address, bytes, at, length, isWrite) {
        for (let done = 0; done < length; done += LONGEST_INFORM)
          cores[core].record(
            time.of(core),
            (address + done) | 0,
            bytes,
            at + done,
            Math.min(length - done, LONGEST_INFORM),
            isWrite,
          );
      },
      leaving: (core, cache, slot, _, cause) =>
        cores[core].separate(cache.addressAt(slot), true, cause?.time ?? ports.now()),
      filled: (core, cache, slot) => cores[core].separate(cache.addressAt(slot), false, 0),
      // Whatever the cache makes of a request, the Inform Controller sees it.
      received: ({ kind, port, to, block, requester, time: at }) => {
        if (port !== Port.DataCache || !REQUESTS.includes(kind)) return;
        if (settings.combineScope === 'flush') cores[to].send(homes.placement.homeOf(block), at);
        else cores[to].separate(block, requester !== to, at);
      },
    });
  }

  isIdle(): boolean {
    return this.cores.every((core) => core.isEmpty) && this.time.isAgreed;
  }

  close(time: number): Gathered<Round> {
    for (const core of this.cores) core.sendAll(time);
    const counted = this.ports.harts.all.map((node) => this.rounds.report(node, 8, time));
    return {
      summary: { number: this.state.round++, isAgreed: this.time.isAgreed },
      arrival: Math.max(this.reports.latest, ...counted),
    };
  }

  judge({ number, isAgreed }: Round): void {
    this.homes.forEach(({ window }, home) => {
      this.reports.deliver(home, this.ports.now());
      window.drain(number);
    });
    if (!isAgreed) this.ports.alarm('the caches have counted different numbers of requests');
  }

  restart(): void {
    for (const part of [this.reports, ...this.cores, ...this.homes]) part.clear();
    this.time.reset();
  }
}

export const clouseau: Scheme<typeof PARAMETERS> = {
  id: 'clouseau',
  title: 'Clouseau',
  summary:
    "Cores report every load and store to the block's home, which replays them in logical time against a shadow memory.",
  isMemoryChecker: true,
  parameters: PARAMETERS,
  statistics: STATISTICS,
  covers: () => [detects(IN_THE_PROTOCOL)],
  needs: (machine) =>
    unmet(sequentialConsistency(machine, 'a load that passes a store would look like an error')),
  attach: (ports, settings) => void new Clouseau(ports, settings),
};
