/** The built-in programs. Each has its source in workloads/ID.c and its executable in elf/ID.elf. */
export const WORKLOADS: readonly { id: string; title: string; summary: string }[] = [
  {
    id: 'fft',
    title: 'FFT',
    summary: 'A Fourier transform and its inverse, in place: floating point and all-to-all sharing.',
  },
  {
    id: 'lu',
    title: 'LU decomposition',
    summary: 'Blocked factoring of a dense matrix: floating point, with one writer and many readers a block.',
  },
  {
    id: 'radix',
    title: 'Radix sort',
    summary: "An integer sort: scattered writes into other cores' cache lines, and little computation.",
  },
  {
    id: 'bank',
    title: 'Bank transfers',
    summary: 'Transfers between locked accounts: contended mutexes and lines that migrate between cores.',
  },
  {
    id: 'grid',
    title: 'Grid solver',
    summary: 'A red-black stencil over tiles: floating point, nearest-neighbour sharing and many barriers.',
  },
  {
    id: 'nbody',
    title: 'N-body',
    summary: 'Gravity between all pairs: single-precision roots and division, on data that every core reads.',
  },
  {
    id: 'kv',
    title: 'Key-value server',
    summary: 'Nine gets to each put on a hash table: read-write locks and read-mostly data with hot keys.',
  },
  {
    id: 'pipeline',
    title: 'Pipeline',
    summary: 'Packets through four stages and bounded queues: condition variables and one-way sharing.',
  },
  {
    id: 'graph',
    title: 'Graph search',
    summary: 'Breadth-first search: atomics, irregular reads and work that is shared out as it appears.',
  },
  {
    id: 'chase',
    title: 'Pointer chasing',
    summary: 'Walks along a scattered linked list: dependent cache misses, so memory latency sets the pace.',
  },
  {
    id: 'multiply',
    title: 'Modular powers',
    summary: 'RSA on 32-bit words: the integer multiplier, with little memory traffic and no sharing.',
  },
  {
    id: 'sha',
    title: 'SHA-1 and square roots',
    summary: 'Integer square roots, then their hashes: shifts, logic and erratic branches, with no sharing.',
  },
];

/** A workload's first argument: roughly 0.3, 10 and 300 million instructions on one hart. */
export const WORKLOAD_SIZES = ['test', 'small', 'large'] as const;
