/* C11 atomics and the __sync built-ins at every size: what each returns, then that none loses an update. */
#include <stdatomic.h>

#include "show.h"

enum { THREADS = 4, ROUNDS = 1000 };

typedef struct {
  int a, b, c;
} Triple;

/* Neighbours within one word, which must not disturb each other. */
static _Alignas(4) struct {
  atomic_uchar up, down;
  atomic_ushort half;
} small;
static atomic_int word;
static atomic_ullong wide;
static _Atomic double real;
static _Atomic Triple triple;
static atomic_flag flag = ATOMIC_FLAG_INIT;
static unsigned long long synced;
static int under_flag;

static void *hammer(void *unused) {
  for (int round = 0; round < ROUNDS; round++) {
    small.up++;
    small.down--;
    small.half += 3;
    wide += 0x1ffffffffull;
    real += 0.5;
    __sync_fetch_and_add(&synced, 0x80000001u);
    int seen = atomic_load_explicit(&word, memory_order_relaxed);
    while (!atomic_compare_exchange_weak_explicit(&word, &seen, seen + 1, memory_order_release,
                                                  memory_order_relaxed)) {}
    Triple old = atomic_load(&triple), next;
    do next = (Triple){old.a + 1, old.b + 2, old.c + 3};
    while (!atomic_compare_exchange_strong(&triple, &old, next));
    while (atomic_flag_test_and_set(&flag)) {}
    under_flag++;
    atomic_flag_clear(&flag);
  }
  return unused;
}

#define PUT(value) printf(" %lld", (long long)(value))
#define TRY_EVERY_OPERATION(type)                                                          \
  do {                                                                                     \
    static type cells[3] = {1, -100, 3};                                                   \
    type *cell = &cells[1], expected = 9;                                                  \
    PUT(__atomic_fetch_add(cell, 0x70, __ATOMIC_SEQ_CST));                                 \
    PUT(__atomic_sub_fetch(cell, 99, __ATOMIC_RELAXED));                                   \
    PUT(__atomic_fetch_and(cell, -6, __ATOMIC_ACQUIRE));                                   \
    PUT(__atomic_or_fetch(cell, 0x11, __ATOMIC_RELEASE));                                  \
    PUT(__atomic_fetch_xor(cell, 0x55, __ATOMIC_ACQ_REL));                                 \
    PUT(__atomic_nand_fetch(cell, 0x3c, __ATOMIC_SEQ_CST));                                \
    PUT(__atomic_exchange_n(cell, -7, __ATOMIC_SEQ_CST));                                  \
    PUT(__atomic_compare_exchange_n(cell, &expected, 1, 0, __ATOMIC_SEQ_CST, 0));          \
    PUT(expected);                                                                         \
    PUT(__atomic_compare_exchange_n(cell, &expected, -2, 0, __ATOMIC_SEQ_CST, 0));         \
    PUT(__sync_sub_and_fetch(cell, 5));                                                    \
    PUT(__sync_fetch_and_xor(cell, 1));                                                    \
    PUT(__sync_bool_compare_and_swap(cell, 0, 4));                                         \
    PUT(__sync_bool_compare_and_swap(cell, -8, -4));                                       \
    PUT(__sync_val_compare_and_swap(cell, -4, 6));                                         \
    PUT(__sync_lock_test_and_set(cell, 1));                                                \
    __sync_lock_release(cell);                                                             \
    PUT(__atomic_load_n(cell, __ATOMIC_SEQ_CST));                                          \
    __atomic_store_n(cell, -3, __ATOMIC_SEQ_CST);                                          \
    printf(" | %s: %d %d %d\n", #type, (int)cells[0], (int)cells[1], (int)cells[2]);       \
  } while (0)

int main(void) {
  TRY_EVERY_OPERATION(int8_t);
  TRY_EVERY_OPERATION(int16_t);
  TRY_EVERY_OPERATION(int32_t);
  TRY_EVERY_OPERATION(int64_t);

  run_threads(THREADS, hammer);
  Triple last = atomic_exchange(&triple, ((Triple){0, 0, 0}));
  printf("%d %d %d %d %llu %.1f\n", small.up, small.down, small.half, word, wide, real);
  printf("%llu %d %d %d %d\n", synced, last.a, last.b, last.c, under_flag);
  SHOW(atomic_is_lock_free(&word));
  SHOW(atomic_is_lock_free(&small.half));
  return 0;
}
