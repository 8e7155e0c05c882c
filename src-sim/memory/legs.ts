import { LineState } from './protocol.ts';

export const enum LegKind {
  Request,
  Forward,
  Invalidation,
  Data,
  Acknowledgement,
  Writeback,
  EvictionNotice,
  Recall,
}

export const LEG_NAMES = [
  'request',
  'forward',
  'invalidation',
  'data',
  'acknowledgement',
  'writeback',
  'notice',
  'recall',
] as const;
/** The legs, and the messages that schemes send. */
export const MESSAGE_NAMES = [...LEG_NAMES, 'scheme'] as const;
export type MessageName = (typeof MESSAGE_NAMES)[number];

/** What the transaction that a leg belongs to is for. */
export const enum Purpose {
  /** A readable copy (GETS). */
  Read,
  /** The only copy, with its data (GETM). */
  Write,
  /** The only copy, for a cache that has the data. */
  Upgrade,
  /** The current bytes, for an instruction cache, which coherence does not track. */
  Fetch,
  /** Giving a line up (PUT). */
  Evict,
  /** Taking a line back, for an inclusive shared cache that must replace it. */
  Recall,
  /** Making the home's copy current, for a scheme. The leg's `grant` is the state that the cache keeps. */
  Flush,
  /** As `Fetch`, for a mute data cache: a phantom request. */
  Peek,
}

export const isUntracked = (purpose: Purpose): boolean =>
  purpose === Purpose.Fetch || purpose === Purpose.Peek;

/** The parts of a node that legs are addressed to. */
export const enum Port {
  DataCache,
  InstructionCache,
  Home,
}

/** One message to one destination. */
export class Leg {
  kind = LegKind.Request;
  purpose = Purpose.Read;
  block = 0;
  /** The core whose miss or eviction began the transaction. */
  requester = 0;
  from = 0;
  to = 0;
  /** The destination that its header names. Only a fault makes that differ from `to`. */
  addressee = 0;
  port = Port.Home;
  /** The departure, and once sent the arrival. */
  time = 0;
  /** In a reply: the state that the requester may take. */
  grant = LineState.Invalid;
  /** In a reply or a forward: how many invalidations the requester must see acknowledged. */
  acknowledgements = 0;
  /** Numbers that schemes send along, each in a place of its own. */
  notes: number[] = [];
  readonly data: Int32Array;

  constructor(line: number) {
    this.data = new Int32Array(line / 4);
  }

  get hasData(): boolean {
    return this.kind === LegKind.Data || this.kind === LegKind.Writeback;
  }
}

/** A leg as plain data, which can wait in an event or a snapshot. */
export type StoredLeg = Omit<Leg, 'hasData'>;

export const storeLeg = (leg: StoredLeg): StoredLeg => ({
  ...leg,
  data: leg.data.slice(),
  notes: leg.notes.slice(),
});

export const reviveLeg = (stored: StoredLeg): Leg => Object.assign(new Leg(0), storeLeg(stored));

export interface Receiver {
  /** The leg is reused once this returns. */
  receive(leg: Leg): void;
}
