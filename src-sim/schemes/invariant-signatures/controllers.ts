import type { Ports } from '../../machine/ports.ts';
import { NO_OWNER } from '../../memory/directory.ts';
import { type Leg, LegKind, Port, Purpose } from '../../memory/legs.ts';
import { isOwner, LineState } from '../../memory/protocol.ts';
import type { DenseArray } from '../../state/bit-array.ts';
import type { Settings } from './settings.ts';
import { constantOf, UPDATES, wordOf } from './signatures.ts';

export const enum Register {
  Coherence,
  Message,
}

/** A cache's or a memory's controller. */
export interface Controller {
  node: number;
  array: DenseArray;
  signatures: BigUint64Array;
}

const isRequest = ({ kind }: Leg): boolean => kind === LegKind.Request;
const isExclusive = ({ purpose }: Leg): boolean => purpose === Purpose.Write || purpose === Purpose.Upgrade;
const isPutX = ({ kind, purpose }: Leg): boolean =>
  kind === LegKind.Writeback && (purpose === Purpose.Evict || purpose === Purpose.Flush);

/** Folds what each controller sees into its two signatures. The caches' come first, and then the memories'. */
export class Controllers {
  readonly all: Controller[];
  private readonly ids: Int32Array;
  private readonly note: number;
  /** Of the cache that is handling a request. */
  private prior = LineState.Invalid;
  /** The last request, and its W. */
  private readonly seen = { block: 0, rest: -1, word: 0n };

  /** `counted` is told when a controller has finished with a request. */
  constructor(
    private readonly ports: Ports,
    private readonly settings: Settings,
    private readonly counted: (controller: number, time: number) => void,
  ) {
    const { state, harts, config } = ports;
    this.all = ['cache', 'memory'].flatMap((part) =>
      harts.all.map((node) => {
        const help = `The coherence and message signatures of each ${part} controller.`;
        const array = state.array({
          name: `invariant-signatures.${part}`,
          help,
          core: node,
          entries: 2,
          width: 64,
        });
        return { node, array, signatures: new BigUint64Array(array.bytes.buffer) };
      }),
    );
    this.ids = state.numbers('request ids', new Int32Array(config.cores));
    this.note = ports.network.annotate();
    ports.hookMemory({
      sent: (leg) => {
        if (isRequest(leg)) leg.notes[this.note] = ++this.ids[leg.from];
        else if (isPutX(leg)) this.add(leg.from, leg, -1);
      },
      broadcast: (leg) => {
        const home = ports.homes.placement.homeOf(leg.block);
        for (const node of isRequest(leg) ? harts.all : [])
          if (node !== home) this.observe(config.cores + node, leg);
      },
      received: (leg) => {
        if (leg.port === Port.Home) this.atHome(leg);
        else if (isRequest(leg)) this.prior = this.stateOf(leg);
      },
      handled: (leg) => void (leg.port === Port.DataCache && isRequest(leg) && this.atCache(leg)),
    });
  }

  clear(controller: number): void {
    this.all[controller].array.clear();
  }

  restartIds(): void {
    this.ids.fill(0);
  }

  private stateOf({ to, block }: Leg): LineState {
    const cache = this.ports.caches.holderOf(to, block);
    return cache ? cache.stateAt(cache.find(block)) : LineState.Invalid;
  }

  private atCache(request: Leg): void {
    const { to, requester, purpose } = request;
    const isLiteral = this.settings.clSource === 'request';
    if (purpose === Purpose.Fetch) return this.observe(to, request);
    if (requester === to) this.add(to, request, isExclusive(request) ? this.ports.config.cores : 1);
    else if (isExclusive(request)) {
      if (isLiteral || this.prior === LineState.Invalid || this.stateOf(request) === LineState.Invalid)
        this.add(to, request, -1);
    } else if (isOwner(this.prior) && (isLiteral || this.stateOf(request) !== LineState.Modified))
      this.add(to, request, -1);
    this.observe(to, request);
  }

  private atHome(leg: Leg): void {
    const controller = this.ports.config.cores + leg.to;
    const isOwnerHere = this.ports.homes.ownerOf(leg.block) === NO_OWNER;
    if (isPutX(leg) && !isOwnerHere) this.add(controller, leg, 1);
    if (!isRequest(leg)) return;
    if (isExclusive(leg) || (leg.purpose === Purpose.Read && isOwnerHere)) this.add(controller, leg, -1);
    this.observe(controller, leg);
  }

  private add(controller: number, { block }: Leg, times: number): void {
    const { array, signatures } = this.all[controller];
    array.reading(Register.Coherence);
    signatures[Register.Coherence] += BigInt(times) * constantOf(block, this.settings.constant);
    array.written(Register.Coherence);
  }

  private observe(controller: number, { block, requester, notes, purpose, time }: Leg): void {
    const { settings, seen } = this;
    const { array, signatures } = this.all[controller];
    const type = settings.includeType === 'on' ? purpose : 0;
    const rest = (256 * notes[this.note] + requester) * 8 + type;
    if (seen.block !== block || seen.rest !== rest)
      Object.assign(seen, { block, rest, word: wordOf(block, requester, notes[this.note], type) });
    array.reading(Register.Message);
    signatures[Register.Message] = UPDATES[settings.update](signatures[Register.Message], seen.word);
    array.written(Register.Message);
    this.counted(controller, time);
  }
}
