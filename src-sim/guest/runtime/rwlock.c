/* Read-write locks. Readers do not queue behind a waiting writer, so a thread may read-lock twice. */
#include "internal.h"

/* Any other value of __holders counts readers. */
#define HELD_BY_WRITER UINT_MAX

typedef enum { FOR_READING, FOR_WRITING } Access;

/* Returns zero once it has the lock, or else the value of __holders that is in the way. */
static unsigned try_rwlock(pthread_rwlock_t *rwlock, Access access) {
  for (;;) {
    unsigned holders = rwlock->__holders;
    if (access == FOR_WRITING ? holders != 0 : holders == HELD_BY_WRITER) return holders;
    if (!compare_and_swap(&rwlock->__holders, holders, access == FOR_WRITING ? HELD_BY_WRITER : holders + 1))
      continue;
    if (access == FOR_WRITING) rwlock->__writer = pthread_self();
    return 0;
  }
}

static int wait_for_rwlock(pthread_rwlock_t *rwlock, Access access, const struct timespec *deadline) {
  for (unsigned holders; (holders = try_rwlock(rwlock, access));) {
    if (rwlock->__writer == pthread_self()) return EDEADLK;
    if (deadline && !is_valid_time(deadline)) return EINVAL;
    Ticks limit = deadline ? ticks_of(deadline) : NEVER;
    /* Readers coming and going can end every wait early, so the time is checked here too. */
    if (!futex_wait(&rwlock->__holders, holders, limit) || (deadline && now() >= limit)) return ETIMEDOUT;
  }
  return 0;
}

int pthread_rwlock_init(pthread_rwlock_t *restrict rwlock, const pthread_rwlockattr_t *restrict attributes) {
  (void)attributes;
  *rwlock = (pthread_rwlock_t)PTHREAD_RWLOCK_INITIALIZER;
  return 0;
}

int pthread_rwlock_destroy(pthread_rwlock_t *rwlock) { return rwlock->__holders ? EBUSY : 0; }

int pthread_rwlock_rdlock(pthread_rwlock_t *rwlock) { return wait_for_rwlock(rwlock, FOR_READING, NULL); }

int pthread_rwlock_wrlock(pthread_rwlock_t *rwlock) { return wait_for_rwlock(rwlock, FOR_WRITING, NULL); }

int pthread_rwlock_tryrdlock(pthread_rwlock_t *rwlock) { return try_rwlock(rwlock, FOR_READING) ? EBUSY : 0; }

int pthread_rwlock_trywrlock(pthread_rwlock_t *rwlock) { return try_rwlock(rwlock, FOR_WRITING) ? EBUSY : 0; }

int pthread_rwlock_timedrdlock(pthread_rwlock_t *restrict rwlock, const struct timespec *restrict deadline) {
  return wait_for_rwlock(rwlock, FOR_READING, deadline);
}

int pthread_rwlock_timedwrlock(pthread_rwlock_t *restrict rwlock, const struct timespec *restrict deadline) {
  return wait_for_rwlock(rwlock, FOR_WRITING, deadline);
}

int pthread_rwlock_unlock(pthread_rwlock_t *rwlock) {
  unsigned holders = rwlock->__holders;
  if (holders == 0) return EPERM;
  if (holders == HELD_BY_WRITER) {
    if (rwlock->__writer != pthread_self()) return EPERM;
    rwlock->__writer = NULL;
    store_release(&rwlock->__holders, 0);
  } else if (fetch_add(&rwlock->__holders, -1) > 1) {
    return 0;
  }
  futex_wake(&rwlock->__holders, EVERYONE);
  return 0;
}

int pthread_rwlockattr_init(pthread_rwlockattr_t *attributes) {
  *attributes = (pthread_rwlockattr_t){0};
  return 0;
}

int pthread_rwlockattr_destroy(pthread_rwlockattr_t *attributes) {
  (void)attributes;
  return 0;
}
