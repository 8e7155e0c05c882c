/** How a scheme declares the faults that it is designed for. Warnings are made from this; the simulation never reads it. */
import type { Unit } from '../isa/operations.ts';
import type { MessageName } from '../memory/legs.ts';
import type { Need } from './scheme.ts';

export interface Cover {
  /** `detects`: raises an alarm. `undoes`: recovers once anything has raised one. `corrects`: needs no other scheme. */
  does: 'detects' | 'undoes' | 'corrects';
  /** Ids of fault sites, or the start of some followed by `*`. `checkpoints` stands for a recovery scheme's own state. */
  sites: readonly string[];
  /** Settings that stand in the way. Each reason follows "it", and leaves the remedy to its fix. */
  needs?: (Need | false)[];
  /** Each such fault uses up one of the machine's spares. */
  takesSpare?: boolean;
  /** It survives only the first such fault among the cores that run one hart. */
  isOnceForEachHart?: boolean;
  /** What it corrects stays corrected, even if the fault is permanent. */
  isPermanentToo?: boolean;
  /** The most cycles from the fault to its alarm that a recovery can make up for. */
  longestLatency?: number;
  /** Of a code: the most flipped bits in one of its words. */
  perWord?: { bits: number; flips: number };
  /** Only the results of this functional unit. */
  unit?: Unit;
  /** Only messages of this kind. */
  leg?: MessageName;
  /** Only the cores from this number on. */
  firstCore?: number;
}

type Conditions = Omit<Cover, 'does' | 'sites'>;
const cover =
  (does: Cover['does']) =>
  (sites: readonly string[], conditions: Conditions = {}): Cover => ({ does, sites, ...conditions });

export const detects = cover('detects');
export const undoes = cover('undoes');
export const corrects = cover('corrects');

/** What flows through an instruction. */
export const IN_FLIGHT = ['core.pc', 'core.result', 'core.instruction', 'core.address', 'core.branch'];
export const REGISTERS = ['core.register', 'core.fregister'];
/** All that a rollback restores, or fetches again, by giving a core its saved state. */
export const IN_A_CORE = [
  ...IN_FLIGHT,
  ...REGISTERS,
  'core.csr',
  'core.forwarding',
  'store-buffer.*',
  'l1i.*',
];
export const PRIVATE_DATA = ['l1d.data', 'victim.data', 'l2.data'];
export const PRIVATE_CACHES = ['l1d.*', 'victim.*', 'l2.*'];
export const IN_THE_PROTOCOL = ['message.*', 'controller.skip'];
export const LOST_MESSAGES = ['message.drop', 'message.misroute'];
export const DEAD_PROCESSOR = ['core.dead', 'processor.dead'];
export const DEAD_NODE = [...DEAD_PROCESSOR, 'memory.dead', 'node.dead'];
export const DEAD_WIRING = ['link.dead', 'switch.dead'];

/** For a cover that a switch of the scheme's can turn off. `path` leads from `schemes`. */
export const switchedOn = (value: string, path: string, reason: string): Need | false =>
  value !== 'on' && { reason, fix: { [`schemes.${path}`]: 'on' } };
