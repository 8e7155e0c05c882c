/*
 * Marks a program's region of interest, which runs from the first begin to the last end. Call both from
 * one thread. This file needs no other, so it can be copied into a program that is also built natively.
 */
#ifndef FAULTLINE_H
#define FAULTLINE_H

#ifdef __riscv
/* The ISA sets aside slti with rd = zero for custom hints. It has no compressed form and changes nothing. */
#define FAULTLINE_HINT(code) __asm__ __volatile__("slti zero, zero, " #code : : : "memory")
#else
#define FAULTLINE_HINT(code) ((void)0)
#endif

/* Inlined even without optimisation, so that a mark is one instruction. */
static __inline__ __attribute__((__always_inline__)) void faultline_roi_begin(void) { FAULTLINE_HINT(1); }
static __inline__ __attribute__((__always_inline__)) void faultline_roi_end(void) { FAULTLINE_HINT(2); }

#undef FAULTLINE_HINT

#endif
