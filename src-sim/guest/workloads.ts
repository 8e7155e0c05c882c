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
];

/** A workload's first argument: roughly 0.3, 10 and 300 million instructions on one hart. */
export const WORKLOAD_SIZES = ['test', 'small', 'large'] as const;
