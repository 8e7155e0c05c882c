/* Finds the harts and hands them out, one to a thread. */
#include "internal.h"

/*
 * With no hart free, a thread that is just returning gets one nap of 20 us to finish. Detached threads get
 * 20 ms, since a program has no way to wait for their end; taken as many short naps, that also gives an
 * emulator's other harts their turn when its host is busy.
 */
#define DETACHED_GRACE_NAPS 1000
#define GRACE_NAP_TICKS (TICKS_PER_SECOND / 50000)

static struct {
  Word lock;
  Word detached_threads;
  unsigned idle_count;
  unsigned used_count; /* harts from here on have never had a thread */
  uint8_t idle[MAX_HARTS];
} OWN_LINE hart_pool = {.used_count = 1};

static bool hart_exists(unsigned hart) {
  CLINT_MTIMECMP[hart][HIGH_HALF] = UINT32_MAX;
  return CLINT_MTIMECMP[hart][HIGH_HALF] != 0;
}

static void count_harts(void) {
  unsigned last = 0;
  for (unsigned step = MAX_HARTS / 2; step > 0; step /= 2)
    if (hart_exists(last + step)) last += step;
  hart_count = last + 1;
}

static void count_detached_threads(int change) { fetch_add(&hart_pool.detached_threads, change); }

/* Prefers a fresh hart, so that a program's first threads land on harts 1, 2, 3... however short they are. */
static int claim_hart(void) {
  int hart = -1;
  lock(&hart_pool.lock);
  if (hart_pool.used_count < hart_count) hart = hart_pool.used_count++;
  else if (hart_pool.idle_count > 0) hart = hart_pool.idle[--hart_pool.idle_count];
  unlock(&hart_pool.lock);
  return hart;
}

static void release_hart(void) {
  harts[hart_id()].thread = NULL;
  lock(&hart_pool.lock);
  hart_pool.idle[hart_pool.idle_count++] = hart_id();
  unlock(&hart_pool.lock);
}

static NORETURN void refuse_thread(void) {
  /* The lock is never released: when several threads run out together, one of them reports it. */
  static Lock reporting;
  lock(&reporting.word);
  fflush(stdout);
  fprintf(stderr,
          "faultline: pthread_create: more threads than the machine's %u hart%s (each thread needs its own, "
          "and main takes one); raise machine.cores or start fewer threads\n",
          hart_count, hart_count == 1 ? "" : "s");
  abort();
}

static unsigned claim_hart_or_abort(void) {
  for (unsigned naps = 0;; naps++) {
    /* Read first: a detached thread gives up its hart before it leaves this count. */
    unsigned patience = load_acquire(&hart_pool.detached_threads) > 0 ? DETACHED_GRACE_NAPS : 1;
    int hart = claim_hart();
    if (hart >= 0) return hart;
    if (naps >= patience) refuse_thread();
    sleep_until(now() + GRACE_NAP_TICKS);
  }
}

static void start_on_hart(unsigned hart, Thread *thread) {
  fence_release();
  harts[hart].thread = thread;
  rouse(hart);
}

void __faultline_idle(void) {
  Thread *thread;
  while (!(thread = harts[hart_id()].thread)) doze();
  fence_acquire();
  run_thread(thread);
}
