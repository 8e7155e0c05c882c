import {
  coarseInvalidations,
  coarsePenalty,
  sharedTraffic,
  unsharedTraffic,
} from '../../models/scalable-coherence.ts';
import { exactClaim, type Findings, isFalling, rounded, ruledClaim } from '../study.ts';
import { sharingTraffic, streamingTraffic } from './kernels.ts';

export function unshared(): Findings {
  const [clean, dirty] = [false, true].map((isWrite) => streamingTraffic(isWrite, 'explicit').bytes);
  const silent = streamingTraffic(false, 'silent').bytes;
  const { incoherent, coherent } = unsharedTraffic();
  const about = { basis: 'simulated', where: 'Table 1' } as const;
  return {
    claims: [
      exactClaim(
        { ...about, claim: 'Bytes for a miss that evicts a clean block' },
        ['96'],
        [clean],
        ' bytes',
      ),
      exactClaim(
        { ...about, claim: 'Bytes for a miss that evicts a dirty block' },
        ['160'],
        [dirty],
        ' bytes',
      ),
      exactClaim(
        { ...about, claim: 'Bytes for a clean miss without eviction notices' },
        ['80'],
        [silent],
        ' bytes',
      ),
      exactClaim(
        { ...about, claim: 'Traffic over the formula for an incoherent machine, clean and dirty' },
        ['20', '5'],
        [100 * (clean / incoherent.clean - 1), 100 * (dirty / incoherent.dirty - 1)],
        '%',
      ),
    ],
    tables: [
      {
        title: 'Bytes a miss without sharing',
        columns: ['Victim', 'Incoherent, formula', 'Coherent, formula', 'Coherent, simulated'],
        rows: [
          ['clean', incoherent.clean, coherent.clean, clean],
          ['dirty', incoherent.dirty, coherent.dirty, dirty],
        ],
      },
    ],
  };
}

export function exactSharing(): Findings {
  const counts = [4, 16, 64, 256];
  const points = counts.flatMap((cores) =>
    [1, 2, 3, 7, 15, 63, 255]
      .filter((readers) => readers < cores)
      .map((readers) => ({ cores, readers, ...sharingTraffic(cores, readers) })),
  );
  const largest = points.filter(({ cores }) => cores === 256);
  const bytesWith = (readers: number): number[] =>
    points.filter((point) => point.readers === readers).map(({ bytes }) => bytes);
  const about = { basis: 'simulated', kind: 'trend', where: 'Section 4.2, Figure 2b' } as const;
  return {
    claims: [
      ruledClaim(
        {
          ...about,
          claim: 'With exact tracking, traffic a miss does not depend on the number of cores',
          published: 'independent of cores',
          measured: `${bytesWith(3).join(', ')} bytes with 3 readers on ${counts.join(', ')} cores`,
          rule: 'for each number of readers, every core count gives the same bytes',
        },
        points.every(({ readers }) => new Set(bytesWith(readers)).size === 1),
      ),
      ruledClaim(
        {
          ...about,
          claim: 'Traffic a miss falls as more cores share a block',
          published: 'falling',
          measured: `${largest[0].bytes} bytes with 1 reader, ${rounded(largest[largest.length - 1].bytes)} with 255`,
          rule: 'on 256 cores, each larger number of readers gives fewer bytes',
        },
        isFalling(largest.map(({ bytes }) => bytes)),
      ),
    ],
    tables: [
      {
        title: 'A miss under exact tracking, on a mesh',
        columns: ['Cores', 'Readers', 'Bytes, formula', 'Bytes, simulated', 'Byte-hops, simulated'],
        rows: points.map(({ cores, readers, bytes, byteHops }) => [
          cores,
          readers,
          rounded(sharedTraffic(readers), 5),
          rounded(bytes, 5),
          rounded(byteHops),
        ]),
      },
    ],
  };
}

export function coarseSharing(): Findings {
  const { ratio } = coarsePenalty(1024, 32);
  const rows = [64, 256].flatMap((cores) =>
    [2, 8, 16, 32, 63].map((readers) => [
      cores,
      readers,
      rounded(sharedTraffic(readers, coarseInvalidations(cores, 32, readers)) / sharedTraffic(readers)),
      rounded(sharingTraffic(cores, readers, 'coarse').bytes / sharingTraffic(cores, readers).bytes),
    ]),
  );
  return {
    claims: [
      ruledClaim(
        {
          claim: 'Peak traffic of 32-bit inexact tracking over exact, on 1,024 cores',
          published: 'almost 6 times',
          measured: `${rounded(ratio)} times`,
          rule: 'from 5.5 up to 6',
          kind: 'exact',
          basis: 'computed',
          where: 'Section 5.1, Figure 2a',
        },
        ratio >= 5.5 && ratio < 6,
      ),
    ],
    tables: [
      {
        title: 'Traffic of 32-bit coarse tracking over exact',
        columns: ['Cores', 'Readers', 'Formula', 'Simulated'],
        rows,
        note: 'In the simulator the last writer stays a sharer, which can mark one more group, and is sent no invalidation by its own write.',
      },
    ],
  };
}
