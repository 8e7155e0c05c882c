/* Barriers: a count of arrivals, and a generation that the last to arrive advances. */
#include "internal.h"

int pthread_barrier_init(pthread_barrier_t *restrict barrier,
                         const pthread_barrierattr_t *restrict attributes, unsigned count) {
  (void)attributes;
  if (count == 0) return EINVAL;
  *barrier = (pthread_barrier_t){.__count = count};
  return 0;
}

/*
 * Never inlined, and with everything that it calls inlined into it: a hart is at a barrier exactly when its
 * PC lies within this symbol, which is how schemes observe barriers.
 */
__attribute__((noipa, flatten)) int pthread_barrier_wait(pthread_barrier_t *barrier) {
  Hart *hart = &harts[hart_id()];
  hart->barrier = barrier;
  unsigned generation = barrier->__generation;
  bool last = fetch_add(&barrier->__arrived, 1) + 1 == barrier->__count;
  if (last) {
    barrier->__arrived = 0;
    store_release(&barrier->__generation, generation + 1);
    futex_wake(&barrier->__generation, EVERYONE);
  } else {
    while (load_acquire(&barrier->__generation) == generation)
      futex_wait(&barrier->__generation, generation, NEVER);
  }
  fence_release();
  hart->barrier = NULL;
  return last ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

/* The first thread out may destroy the barrier while released threads have yet to notice. */
int pthread_barrier_destroy(pthread_barrier_t *barrier) {
  for (unsigned hart = 0; hart < hart_count; hart++)
    while (harts[hart].barrier == barrier)
      if (barrier->__arrived > 0) return EBUSY;
  fence_acquire();
  return 0;
}

int pthread_barrierattr_init(pthread_barrierattr_t *attributes) {
  *attributes = (pthread_barrierattr_t){0};
  return 0;
}

int pthread_barrierattr_destroy(pthread_barrierattr_t *attributes) {
  (void)attributes;
  return 0;
}
