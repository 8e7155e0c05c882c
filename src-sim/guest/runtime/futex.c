/*
 * Waiting for a word of memory to change, and the plain lock built on that.
 *
 * A sleeper writes the word's address in its Hart and sets its bit in the bucket that the address hashes to.
 * A waker takes a sleeper by swapping that address for zero. Neither holds a lock, and a waker never reads
 * the word, which may have been freed by then.
 */
#include "internal.h"

#define SPINS_BEFORE_SLEEP 200
#define BUCKET_BITS 6

typedef struct {
  Word sleepers[MAX_HARTS / 32];
} OWN_LINE Bucket;

static Bucket futex_buckets[1 << BUCKET_BITS];

static inline Bucket *bucket_of(Word *word) {
  return &futex_buckets[(uintptr_t)word * 0x9e3779b1u >> (32 - BUCKET_BITS)];
}

static inline void doze_while_asleep(Hart *hart, Ticks deadline) {
  if (deadline == NEVER) {
    while (hart->sleeping_on) doze();
    return;
  }
  start_timer(deadline);
  while (hart->sleeping_on && now() < deadline) doze();
  stop_timer();
}

/* Waits while `word` holds `value`. Returns false at the deadline; true only means "look again". */
static bool futex_wait(Word *word, unsigned value, Ticks deadline) {
  for (unsigned spins = SPINS_BEFORE_SLEEP; spins > 0; spins--)
    if (*word != value) return true;

  Hart *hart = &harts[hart_id()];
  Word *sleepers = &bucket_of(word)->sleepers[hart_id() / 32];
  unsigned bit = 1u << hart_id() % 32;
  hart->sleeping_on = (uintptr_t)word;
  fetch_or(sleepers, bit);
  /* Pairs with the fence in futex_wake: either we see the new value or the waker sees our bit. */
  fence();
  bool changed = *word != value;
  if (!changed) doze_while_asleep(hart, deadline);
  bool woken = swap_acquire(&hart->sleeping_on, 0) == 0;
  fetch_and(sleepers, ~bit);
  return changed || woken;
}

/* Wakes up to `count` sleepers among harts [first, end), and returns how many are left to wake. */
static unsigned wake_among(Word *word, unsigned count, unsigned first, unsigned end) {
  for (; first < end && count > 0; first = (first | 31) + 1) {
    unsigned bits = load_acquire(&bucket_of(word)->sleepers[first / 32]) >> first % 32;
    for (unsigned hart = first; bits && hart < end && count > 0; hart++, bits >>= 1) {
      if (!(bits & 1) || !compare_and_swap(&harts[hart].sleeping_on, (uintptr_t)word, 0)) continue;
      rouse(hart);
      count--;
    }
  }
  return count;
}

/* The search starts after the waker, so that a contended lock goes round the harts. */
static void futex_wake(Word *word, unsigned count) {
  fence();
  count = wake_among(word, count, hart_id() + 1, hart_count);
  wake_among(word, count, 0, hart_id());
}

enum { UNLOCKED, LOCKED, CONTENDED };

static inline bool try_lock(Word *word) { return compare_and_swap(word, UNLOCKED, LOCKED); }

static __attribute__((noinline)) bool lock_contended(Word *word, Ticks deadline) {
  while (swap_acquire(word, CONTENDED) != UNLOCKED)
    if (!futex_wait(word, CONTENDED, deadline)) return false;
  return true;
}

static inline bool lock_until(Word *word, Ticks deadline) {
  return try_lock(word) || lock_contended(word, deadline);
}

static inline void lock(Word *word) { lock_until(word, NEVER); }

static inline void unlock(Word *word) {
  if (swap_release(word, UNLOCKED) == CONTENDED) futex_wake(word, 1);
}
