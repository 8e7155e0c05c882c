/** Why a machine whose settings are each in range still cannot be built. */
import type { Problem } from '../declarations/parameters.ts';
import { type CacheShape, MiB, MOST_WAYS } from '../memory/parameters.ts';
import { requestTopology } from '../network/topology.ts';
import { formatSize, plural } from '../text.ts';
import { blockSizeOf, hasInclusiveL2, MACHINE_PARAMETERS, type MachineConfig } from './parameters.ts';

/** Caches hold real bytes, so the host pays for them. */
const MOST_CACHE_BYTES = 1024 * MiB;
const MOST_LINES = 2 ** 24;

function cacheProblem({ size: bytes, ways, line }: CacheShape): string | false {
  const sets = bytes / (ways * line);
  if (bytes < 2 * line)
    return `a cache needs at least two lines; use a size of ${formatSize(2 * line)} or more`;
  if (sets >= 1 && Number.isInteger(Math.log2(sets))) return false;
  const nearestSets = 2 ** Math.max(0, Math.round(Math.log2(sets)));
  const fits = Array.from({ length: MOST_WAYS }, (_, i) => i + 1)
    .filter((count) => count * line <= bytes && Number.isInteger(Math.log2(bytes / (count * line))))
    .sort((a, b) => Math.abs(a - ways) - Math.abs(b - ways));
  return (
    `${formatSize(bytes)} with ${plural(ways, 'way')} of ${line}-byte lines cannot be built: it makes ` +
    `${Number(sets.toFixed(2))} sets, and the number of sets must be a power of two; ` +
    `use a size of ${formatSize(nearestSets * ways * line)}${fits.length ? `, or ${plural(fits[0], 'way')}` : ''}`
  );
}

function hostProblem({
  cores,
  harts = cores,
  core,
  predictor,
  l1i,
  l1d,
  l2,
  llc,
}: MachineConfig): string | false {
  const { max } = MACHINE_PARAMETERS.cores;
  if (cores > max)
    return `${harts} harts take ${cores} cores with their replicas and spares, over the limit of ${max}; use fewer`;
  const total = (measure: (cache: CacheShape) => number): number =>
    cores * (measure(l1i) + measure(l1d) + measure(l2)) + measure(llc);
  const tables = predictor.bimodal + predictor.gshare + predictor.chooser + 8 * predictor.btb;
  const bytes = total(({ size }) => size) + (core.model === 'in-order' ? 0 : cores * tables);
  if (bytes > MOST_CACHE_BYTES) {
    const [has, limit] = [Math.ceil(bytes / MiB) * MiB, MOST_CACHE_BYTES].map(formatSize);
    return `caches and predictors total ${has}, over the limit of ${limit}; use fewer cores or make those smaller`;
  }
  return (
    total(({ size, line }) => size / line) > MOST_LINES &&
    `the caches total over ${plural(MOST_LINES, 'line')}; use fewer cores, smaller caches or longer lines`
  );
}

export function machineProblems(config: MachineConfig): Problem[] {
  const { l1i, l1d, l2, llc, coherence } = config;
  const block = blockSizeOf(config);
  const topology = requestTopology(config);
  const isSnooping = coherence.kind === 'snooping';
  const complaints: Record<string, string | false> = {
    cores: hostProblem(config),
    'l1i.size': cacheProblem(l1i),
    'l1d.size': cacheProblem(l1d),
    'l2.size': l2.size > 0 && cacheProblem(l2),
    'llc.size': llc.size > 0 && cacheProblem(llc),
    'l1d.write':
      l1d.write === 'through' &&
      !hasInclusiveL2(config) &&
      'a write-through L1 needs an inclusive private L2 to write to; set machine.l2.size, or use write-back',
    'l1d.interleave':
      8 * l1d.interleave > l1d.line &&
      `a ${l1d.line}-byte line has too few words; use ${l1d.line / 8} or less`,
    'l2.line':
      l2.size > 0 &&
      (hasInclusiveL2(config) ? l2.line < l1d.line : l2.line !== l1d.line) &&
      `an ${l2.inclusion} L2 must hold whole L1 lines; use ${l1d.line}${hasInclusiveL2(config) ? ' or more' : ''}`,
    'llc.line': llc.size > 0 && llc.line < block && `it must hold whole private lines; use ${block} or more`,
    'network.topology':
      isSnooping &&
      (topology === 'mesh' || topology === 'torus') &&
      `a ${topology} cannot order broadcasts; use a bus, tree or crossbar with a ${topology} as network.data, or a directory`,
    'coherence.forwarding':
      !isSnooping &&
      coherence.forwarding === 'home' &&
      coherence.protocol.includes('o') &&
      'data that passes through the home leaves no dirty sharer; use the protocol msi or mesi',
  };
  return Object.entries(complaints).flatMap(([path, message]) =>
    message ? [{ path: ['machine', ...path.split('.')], message }] : [],
  );
}
