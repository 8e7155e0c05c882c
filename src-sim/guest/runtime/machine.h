/* The hardware that the runtime relies on: a few CSRs, the CLINT and the atomic instructions. */
#pragma once

#define MAX_HARTS 256
#define CACHE_LINE 64
/* A hart runs on its idle stack before its first thread and between threads. */
#define IDLE_STACK_SHIFT 10

#define MIE_MSIE 0x8
#define MIE_MTIE 0x80
#define MSTATUS_FS_INITIAL 0x2000

#ifndef __ASSEMBLER__
#include <stdbool.h>
#include <stdint.h>

#define CLINT_MSIP ((volatile uint32_t *)0x02000000)
#define CLINT_MTIMECMP ((volatile uint32_t(*)[2])0x02004000)
#define CLINT_MTIME ((volatile uint32_t *)0x0200bff8)
#define TICKS_PER_SECOND 10000000

#define OWN_LINE __attribute__((aligned(CACHE_LINE)))

enum { LOW_HALF, HIGH_HALF };

typedef volatile unsigned Word;
typedef uint64_t Ticks;

static inline unsigned hart_id(void) {
  unsigned id;
  __asm__("csrr %0, mhartid" : "=r"(id));
  return id;
}

static inline void fence(void) { __asm__ volatile("fence rw, rw" ::: "memory"); }
static inline void fence_acquire(void) { __asm__ volatile("fence r, rw" ::: "memory"); }
static inline void fence_release(void) { __asm__ volatile("fence rw, w" ::: "memory"); }

static inline unsigned load_acquire(const Word *word) {
  unsigned value = *word;
  fence_acquire();
  return value;
}

static inline void store_release(Word *word, unsigned value) {
  fence_release();
  *word = value;
}

/* Written out because GCC 12 surrounds its own atomics with fences that also order device accesses. */
#define DEFINE_AMO(name, instruction)                                                                 \
  static inline unsigned name(Word *word, unsigned operand) {                                         \
    unsigned old;                                                                                     \
    __asm__ volatile(instruction " %0, %2, %1" : "=r"(old), "+A"(*word) : "r"(operand) : "memory");   \
    return old;                                                                                       \
  }

DEFINE_AMO(swap_acquire, "amoswap.w.aq")
DEFINE_AMO(swap_release, "amoswap.w.rl")
DEFINE_AMO(fetch_add, "amoadd.w.aqrl")
DEFINE_AMO(fetch_or, "amoor.w.aqrl")
DEFINE_AMO(fetch_and, "amoand.w.aqrl")

/* Sequentially consistent. Returns whether the word held `expected` and now holds `desired`. */
static inline bool compare_and_swap(Word *word, unsigned expected, unsigned desired) {
  unsigned seen, failed;
  __asm__ volatile("1: lr.w.aqrl %0, %2\n"
                   "   bne %0, %z3, 2f\n"
                   "   sc.w.rl %1, %z4, %2\n"
                   "   bnez %1, 1b\n"
                   "2:"
                   : "=&r"(seen), "=&r"(failed), "+A"(*word)
                   : "rJ"(expected), "rJ"(desired)
                   : "memory");
  return seen == expected;
}

static inline Ticks now(void) {
  uint32_t high, low;
  do {
    high = CLINT_MTIME[HIGH_HALF];
    low = CLINT_MTIME[LOW_HALF];
  } while (high != CLINT_MTIME[HIGH_HALF]);
  return (Ticks)high << 32 | low;
}

static inline void start_timer(Ticks deadline) {
  CLINT_MTIMECMP[hart_id()][HIGH_HALF] = deadline >> 32;
  CLINT_MTIMECMP[hart_id()][LOW_HALF] = deadline;
  __asm__ volatile("csrs mie, %0" ::"r"(MIE_MTIE) : "memory");
}

static inline void stop_timer(void) { __asm__ volatile("csrc mie, %0" ::"r"(MIE_MTIE) : "memory"); }

/* Ends a hart's doze. Whatever it is waiting for must already be in memory. */
static inline void rouse(unsigned hart) {
  __asm__ volatile("fence w, o" ::: "memory");
  CLINT_MSIP[hart] = 1;
}

/*
 * Sleeps until roused, until the timer fires, or not at all. The caller then looks at memory again: since
 * msip is cleared before that look, a rouse is either seen there or still pending at the next doze.
 */
static inline void doze(void) {
  __asm__ volatile("wfi" ::: "memory");
  CLINT_MSIP[hart_id()] = 0;
  __asm__ volatile("fence o, ir" ::: "memory");
}
#endif
