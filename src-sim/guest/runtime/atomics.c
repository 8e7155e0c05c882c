/*
 * The atomic operations that GCC calls rather than inlines. Objects of 1 and 2 bytes are updated through
 * the word around them, and larger ones under a lock chosen by address. All are sequentially consistent,
 * so the memory-order arguments at the end of each call are not even declared.
 */
#include "internal.h"

#define ATOMIC_LOCKS 61

typedef enum { OP_exchange, OP_add, OP_sub, OP_and, OP_or, OP_xor, OP_nand } Operation;

static Lock atomic_locks[ATOMIC_LOCKS];

static Word *lock_object(const void *object) {
  Word *word = &atomic_locks[(uintptr_t)object / 8 % ATOMIC_LOCKS].word;
  lock(word);
  return word;
}

static void unlock_object(Word *word) {
  unlock(word);
  fence();
}

static inline uint64_t apply(Operation operation, uint64_t old, uint64_t operand) {
  switch (operation) {
  case OP_add: return old + operand;
  case OP_sub: return old - operand;
  case OP_and: return old & operand;
  case OP_or: return old | operand;
  case OP_xor: return old ^ operand;
  case OP_nand: return ~(old & operand);
  default: return operand;
  }
}

/* Stores `desired` if the object holds `expected`, and returns what it held. */
static __attribute__((noinline)) unsigned swap_small_if(void *object, unsigned mask, unsigned expected,
                                                        unsigned desired) {
  Word *word = (Word *)((uintptr_t)object & -4);
  unsigned shift = (uintptr_t)object % 4 * 8;
  fence();
  for (;;) {
    unsigned whole = load_acquire(word), seen = whole >> shift & mask;
    if (seen != expected || compare_and_swap(word, whole, whole ^ (seen ^ desired) << shift)) return seen;
  }
}

static __attribute__((noinline)) unsigned update_small(void *object, unsigned mask, Operation operation,
                                                       unsigned operand) {
  Word *word = (Word *)((uintptr_t)object & -4);
  unsigned shift = (uintptr_t)object % 4 * 8;
  for (;;) {
    unsigned whole = *word, old = whole >> shift & mask;
    unsigned updated = apply(operation, old, operand) & mask;
    if (compare_and_swap(word, whole, whole ^ (old ^ updated) << shift)) return old;
  }
}

static __attribute__((noinline)) uint64_t swap_large_if(uint64_t *object, uint64_t expected, uint64_t desired) {
  Word *held = lock_object(object);
  uint64_t seen = *object;
  if (seen == expected) *object = desired;
  unlock_object(held);
  return seen;
}

static __attribute__((noinline)) uint64_t update_large(uint64_t *object, Operation operation, uint64_t operand) {
  Word *held = lock_object(object);
  uint64_t old = *object;
  *object = apply(operation, old, operand);
  unlock_object(held);
  return old;
}

#define UPDATE(object, operation, operand)                                                             \
  (sizeof *object == 8 ? update_large((void *)object, operation, operand)                              \
                       : update_small(object, (unsigned)(__typeof__(*object))-1, operation, operand))
#define SWAP_IF(object, expected, desired)                                                             \
  (sizeof *object == 8 ? swap_large_if((void *)object, expected, desired)                              \
                       : swap_small_if(object, (unsigned)(__typeof__(*object))-1, expected, desired))

/* The compiler will not let its built-ins be defined by name, so the names are given to the assembler. */
#define DEFINE_AS(symbol, type, parameters)                                                            \
  type builtin##symbol parameters __asm__(#symbol);                                                    \
  type builtin##symbol parameters
#define ALSO_AS(symbol, existing)                                                                      \
  __typeof__(builtin##existing) builtin##symbol __asm__(#symbol) __attribute__((alias(#existing)));

#define DEFINE_OPERATION(name, N, T)                                                                   \
  DEFINE_AS(__atomic_fetch_##name##_##N, T, (T *object, T operand)) {                                  \
    return UPDATE(object, OP_##name, operand);                                                         \
  }                                                                                                    \
  DEFINE_AS(__atomic_##name##_fetch_##N, T, (T *object, T operand)) {                                  \
    return apply(OP_##name, UPDATE(object, OP_##name, operand), operand);                              \
  }                                                                                                    \
  ALSO_AS(__sync_fetch_and_##name##_##N, __atomic_fetch_##name##_##N)                                  \
  ALSO_AS(__sync_##name##_and_fetch_##N, __atomic_##name##_fetch_##N)

#define DEFINE_SIZE(N, T)                                                                              \
  DEFINE_OPERATION(add, N, T)                                                                          \
  DEFINE_OPERATION(sub, N, T)                                                                          \
  DEFINE_OPERATION(and, N, T)                                                                          \
  DEFINE_OPERATION(or, N, T)                                                                           \
  DEFINE_OPERATION(xor, N, T)                                                                          \
  DEFINE_OPERATION(nand, N, T)                                                                         \
  DEFINE_AS(__atomic_exchange_##N, T, (T *object, T value)) {                                          \
    return UPDATE(object, OP_exchange, value);                                                         \
  }                                                                                                    \
  ALSO_AS(__atomic_store_##N, __atomic_exchange_##N)                                                   \
  ALSO_AS(__sync_lock_test_and_set_##N, __atomic_exchange_##N)                                         \
  DEFINE_AS(__atomic_load_##N, T, (T *object)) { return SWAP_IF(object, 0, 0); }                       \
  DEFINE_AS(__atomic_compare_exchange_##N, bool, (T *object, T *expected, T desired)) {                \
    T wanted = *expected, seen = SWAP_IF(object, wanted, desired);                                     \
    if (seen != wanted) *expected = seen;                                                              \
    return seen == wanted;                                                                             \
  }                                                                                                    \
  DEFINE_AS(__sync_val_compare_and_swap_##N, T, (T *object, T expected, T desired)) {                  \
    return SWAP_IF(object, expected, desired);                                                         \
  }                                                                                                    \
  DEFINE_AS(__sync_bool_compare_and_swap_##N, bool, (T *object, T expected, T desired)) {              \
    return SWAP_IF(object, expected, desired) == expected;                                             \
  }

DEFINE_SIZE(1, uint8_t)
DEFINE_SIZE(2, uint16_t)
DEFINE_SIZE(8, uint64_t)

/* Objects of any other size, such as structures. */

DEFINE_AS(__atomic_load, void, (size_t size, const void *object, void *result)) {
  Word *held = lock_object(object);
  memcpy(result, object, size);
  unlock_object(held);
}

DEFINE_AS(__atomic_store, void, (size_t size, void *object, const void *value)) {
  Word *held = lock_object(object);
  memcpy(object, value, size);
  unlock_object(held);
}

DEFINE_AS(__atomic_exchange, void, (size_t size, char *object, const char *value, char *result)) {
  Word *held = lock_object(object);
  /* Byte by byte, because `value` and `result` may be the same. */
  for (size_t i = 0; i < size; i++) {
    char old = object[i];
    object[i] = value[i];
    result[i] = old;
  }
  unlock_object(held);
}

DEFINE_AS(__atomic_compare_exchange, bool, (size_t size, void *object, void *expected, const void *desired)) {
  Word *held = lock_object(object);
  bool equal = memcmp(object, expected, size) == 0;
  if (equal) memcpy(object, desired, size);
  else memcpy(expected, object, size);
  unlock_object(held);
  return equal;
}

DEFINE_AS(__atomic_is_lock_free, bool, (size_t size, const void *object)) {
  return (size == 1 || size == 2 || size == 4) && (uintptr_t)object % size == 0;
}
