/* Mutexes. A normal one is just the lock word; the other types also record their owner. */
#include "internal.h"

static bool holds_mutex(const pthread_mutex_t *mutex) { return mutex->__owner == pthread_self(); }

static int own_mutex(pthread_mutex_t *mutex) {
  mutex->__owner = pthread_self();
  mutex->__depth = 1;
  return 0;
}

static int lock_mutex_again(pthread_mutex_t *mutex, int error_unless_recursive) {
  if (mutex->__type != PTHREAD_MUTEX_RECURSIVE) return error_unless_recursive;
  if (mutex->__depth == UINT_MAX) return EAGAIN;
  mutex->__depth++;
  return 0;
}

static inline int lock_mutex_until(pthread_mutex_t *mutex, Ticks deadline) {
  if (mutex->__type == PTHREAD_MUTEX_NORMAL) return lock_until(&mutex->__lock, deadline) ? 0 : ETIMEDOUT;
  if (holds_mutex(mutex)) return lock_mutex_again(mutex, EDEADLK);
  return lock_until(&mutex->__lock, deadline) ? own_mutex(mutex) : ETIMEDOUT;
}

int pthread_mutex_init(pthread_mutex_t *restrict mutex, const pthread_mutexattr_t *restrict attributes) {
  *mutex = (pthread_mutex_t){.__type = attributes ? attributes->__type : PTHREAD_MUTEX_DEFAULT};
  return 0;
}

int pthread_mutex_destroy(pthread_mutex_t *mutex) { return mutex->__lock ? EBUSY : 0; }

int pthread_mutex_lock(pthread_mutex_t *mutex) { return lock_mutex_until(mutex, NEVER); }

int pthread_mutex_trylock(pthread_mutex_t *mutex) {
  if (mutex->__type == PTHREAD_MUTEX_NORMAL) return try_lock(&mutex->__lock) ? 0 : EBUSY;
  if (holds_mutex(mutex)) return lock_mutex_again(mutex, EBUSY);
  return try_lock(&mutex->__lock) ? own_mutex(mutex) : EBUSY;
}

int pthread_mutex_timedlock(pthread_mutex_t *restrict mutex, const struct timespec *restrict deadline) {
  if (pthread_mutex_trylock(mutex) == 0) return 0;
  return is_valid_time(deadline) ? lock_mutex_until(mutex, ticks_of(deadline)) : EINVAL;
}

int pthread_mutex_unlock(pthread_mutex_t *mutex) {
  if (mutex->__type != PTHREAD_MUTEX_NORMAL) {
    if (!holds_mutex(mutex)) return EPERM;
    if (--mutex->__depth > 0) return 0;
    mutex->__owner = NULL;
  }
  unlock(&mutex->__lock);
  return 0;
}

int pthread_mutexattr_init(pthread_mutexattr_t *attributes) {
  attributes->__type = PTHREAD_MUTEX_DEFAULT;
  return 0;
}

int pthread_mutexattr_destroy(pthread_mutexattr_t *attributes) {
  (void)attributes;
  return 0;
}

int pthread_mutexattr_settype(pthread_mutexattr_t *attributes, int type) {
  if (type < PTHREAD_MUTEX_NORMAL || type > PTHREAD_MUTEX_ERRORCHECK) return EINVAL;
  attributes->__type = type;
  return 0;
}

int pthread_mutexattr_gettype(const pthread_mutexattr_t *attributes, int *type) {
  *type = attributes->__type;
  return 0;
}
