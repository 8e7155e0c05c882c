import { assemble, wait } from '../../support/assembly.ts';

/** Until about cycle 30,000, s0 and the dirty line `cached` hold 5 and `cold` is in memory alone. It prints their sum. */
export const victim = () =>
  assemble(`
    li s0, 5; sw s0, cached, t0
    ${wait(30_000)}
    j sum
    .balign 64
    sum: lw t0, cached; lw t1, cold; mul s0, s0, s0; add s0, s0, t0; add s0, s0, t1
    print s0; exit zero
    .data
    .balign 64; cached: .word 0, 0
    .balign 64; cold: .word 100`);

export const RIGHT = '130\n';
