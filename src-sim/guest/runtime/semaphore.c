/* Unnamed semaphores. */
#include <semaphore.h>

#include "internal.h"

static bool take_unit(sem_t *semaphore) {
  for (unsigned value; (value = semaphore->__value) > 0;)
    if (compare_and_swap(&semaphore->__value, value, value - 1)) return true;
  return false;
}

static int take_unit_until(sem_t *semaphore, Ticks deadline) {
  while (!take_unit(semaphore))
    if (!futex_wait(&semaphore->__value, 0, deadline)) return fail_with(ETIMEDOUT);
  return 0;
}

REPLACEABLE int sem_init(sem_t *semaphore, int shared, unsigned value) {
  (void)shared;
  if (value > SEM_VALUE_MAX) return fail_with(EINVAL);
  semaphore->__value = value;
  return 0;
}

REPLACEABLE int sem_destroy(sem_t *semaphore) {
  (void)semaphore;
  return 0;
}

REPLACEABLE int sem_wait(sem_t *semaphore) { return take_unit_until(semaphore, NEVER); }

REPLACEABLE int sem_trywait(sem_t *semaphore) { return take_unit(semaphore) ? 0 : fail_with(EAGAIN); }

REPLACEABLE int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict deadline) {
  if (take_unit(semaphore)) return 0;
  return is_valid_time(deadline) ? take_unit_until(semaphore, ticks_of(deadline)) : fail_with(EINVAL);
}

REPLACEABLE int sem_post(sem_t *semaphore) {
  unsigned value;
  do {
    value = semaphore->__value;
    if (value == SEM_VALUE_MAX) return fail_with(EOVERFLOW);
  } while (!compare_and_swap(&semaphore->__value, value, value + 1));
  futex_wake(&semaphore->__value, 1);
  return 0;
}

REPLACEABLE int sem_getvalue(sem_t *restrict semaphore, int *restrict value) {
  *value = load_acquire(&semaphore->__value);
  return 0;
}
