import { choice, cycles, integer, toggle, type Values } from '../../declarations/parameters.ts';
import { statistic } from '../../declarations/statistics.ts';
import { watchdogParameter } from '../redundancy/needs.ts';
import { PHANTOM } from '../redundancy/phantoms.ts';

export const PARAMETERS = {
  compareLatency: cycles({
    label: 'Comparison latency',
    min: 0,
    default: 10,
    help: 'Cycles from the making of a fingerprint to its comparison at the partner.',
  }),
  interval: integer({
    label: 'Interval',
    unit: 'instructions',
    min: 1,
    max: 1000,
    default: 1,
    help: 'Instructions that one fingerprint covers; an in-order core stalls at the end of each.',
  }),
  input: choice({
    label: 'Inputs',
    options: { relaxed: 'Relaxed', strict: 'Strict', lvq: 'Load-value queue', lockstep: 'Lockstep' },
    default: 'relaxed',
    help: "Under relaxed inputs both cores load for themselves; otherwise the mute is given the vocal's values.",
  }),
  phantom: PHANTOM,
  fingerprintBits: choice({
    label: 'Fingerprint',
    options: { '8': '8 bits', '16': '16 bits', '32': '32 bits' },
    default: '16',
    advanced: true,
    help: 'The width of the CRC, and of what each word is folded to.',
  }),
  loadQueue: integer({
    label: 'Load-value queue',
    unit: 'entries',
    min: 1,
    max: 1024,
    default: 64,
    advanced: true,
    help: 'With that kind of input, the loads by which the vocal may lead.',
  }),
  watchdog: watchdogParameter(10_000),
  synchronize: toggle(
    'Synchronizing requests',
    'on',
    'Off, a mismatch is only retried, for ever, so a stale line is never replaced.',
    true,
  ),
  hashStoreData: toggle('Hash store data', 'on', "Off, a store's data is left out of the fingerprint.", true),
};
export type Settings = Values<typeof PARAMETERS>;

export const STATISTICS = {
  mismatches: statistic(
    'reunion.mismatches',
    'Mismatches',
    'mismatches',
    'Rollbacks of a pair; without faults, each is input incoherence.',
  ),
  synchronizations: statistic(
    'reunion.synchronizations',
    'Synchronizing requests',
    'requests',
    'Accesses that gave both cores one copy of a line.',
  ),
  copies: statistic(
    'reunion.copies',
    'Register copies',
    'copies',
    "Times that the mute took the vocal's registers.",
  ),
};
