/** What the two explicitly decoupled schemes share. */
import { integer, type NumberParameter, size } from '../../declarations/parameters.ts';
import type { MachineConfig } from '../../machine/parameters.ts';
import { type CacheShape, KiB } from '../../memory/parameters.ts';
import { formatSize } from '../../text.ts';
import { unmet } from '../recovery/needs.ts';
import type { Need } from '../scheme.ts';

type L0Settings = Record<'l0Size' | 'l0Ways' | 'l0Line', number>;

export function l0Parameters(ways: number): Record<keyof L0Settings, NumberParameter> {
  const shared = { powerOfTwo: true, advanced: true };
  return {
    l0Size: size({
      label: 'L0 size',
      min: 64,
      max: 256 * KiB,
      default: 16 * KiB,
      ...shared,
      help: 'Data capacity of the cache of guesses.',
    }),
    l0Ways: integer({
      label: 'L0 ways',
      unit: 'ways',
      min: 1,
      max: 16,
      default: ways,
      ...shared,
      help: 'Lines in each of its sets.',
    }),
    l0Line: size({
      label: 'L0 line',
      min: 16,
      max: 128,
      default: 32,
      ...shared,
      help: 'Bytes in each of its lines.',
    }),
  };
}

export const l0Shape = ({ l0Size, l0Ways, l0Line }: L0Settings): CacheShape => ({
  size: l0Size,
  ways: l0Ways,
  line: l0Line,
  replacement: 'lru',
});

export function decouplingNeeds(
  { core, l1d }: MachineConfig,
  { l0Size, l0Ways, l0Line }: L0Settings,
  why: string,
): Need[] {
  return unmet(
    core.model === 'in-order' && {
      reason: `needs out-of-order cores, because ${why}; set machine.core.model to out-of-order`,
      fix: { 'machine.core.model': 'out-of-order' },
    },
    l0Line > l1d.line && {
      reason: `fills each L0 line from one L1 line; set l0Line to ${l1d.line}, or machine.l1d.line to ${l0Line}`,
      fix: { 'machine.l1d.line': l0Line },
    },
    l0Size < l0Ways * l0Line && {
      reason: `has an L0 smaller than one of its sets; set l0Size to ${formatSize(l0Ways * l0Line)} or more`,
    },
  );
}

export const count = (
  label: string,
  unit: string,
  value: number,
  [min, max]: number[],
  help: string,
  advanced = true,
): NumberParameter => integer({ label, unit, min, max, default: value, help, advanced });
