/*
 * Condition variables: a first-in, first-out queue of waiters, each on its own stack. A signalled waiter
 * never touches the variable again, so it may be destroyed right after a broadcast.
 */
#include "internal.h"

enum { WAITER_WAITING, WAITER_SIGNALLED, WAITER_GIVING_UP };

typedef struct __pthread_waiter {
  Word state;
  struct __pthread_waiter *next;
} Waiter;

static void enqueue_waiter(pthread_cond_t *cond, Waiter *waiter) {
  lock(&cond->__lock);
  if (cond->__last) cond->__last->next = waiter;
  else cond->__first = waiter;
  cond->__last = waiter;
  unlock(&cond->__lock);
}

/* Takes out whichever waiter lies between these two, either of which may be null. */
static void join_neighbours(pthread_cond_t *cond, Waiter *previous, Waiter *next) {
  if (previous) previous->next = next;
  else cond->__first = next;
  if (!next) cond->__last = previous;
}

/* Returns false if a signal got there first. */
static bool give_up_waiting(pthread_cond_t *cond, Waiter *waiter) {
  if (!compare_and_swap(&waiter->state, WAITER_WAITING, WAITER_GIVING_UP)) return false;
  lock(&cond->__lock);
  Waiter *previous = NULL;
  for (Waiter *other = cond->__first; other != waiter; other = other->next) previous = other;
  join_neighbours(cond, previous, waiter->next);
  unlock(&cond->__lock);
  return true;
}

static int wait_for_signal(pthread_cond_t *cond, pthread_mutex_t *mutex, Ticks deadline) {
  if (mutex->__type != PTHREAD_MUTEX_NORMAL && mutex->__owner != pthread_self()) return EPERM;
  Waiter waiter = {WAITER_WAITING, NULL};
  enqueue_waiter(cond, &waiter);
  pthread_mutex_unlock(mutex);
  bool timed_out = false;
  while (load_acquire(&waiter.state) == WAITER_WAITING)
    if (!futex_wait(&waiter.state, WAITER_WAITING, deadline)) timed_out = give_up_waiting(cond, &waiter);
  pthread_mutex_lock(mutex);
  return timed_out ? ETIMEDOUT : 0;
}

static int signal_waiters(pthread_cond_t *cond, unsigned count) {
  if (!cond->__first) return 0;
  lock(&cond->__lock);
  Waiter *previous = NULL, *next;
  for (Waiter *waiter = cond->__first; waiter && count > 0; waiter = next) {
    /* Once signalled, the waiter may return and reuse its stack. */
    next = waiter->next;
    if (compare_and_swap(&waiter->state, WAITER_WAITING, WAITER_SIGNALLED)) {
      join_neighbours(cond, previous, next);
      futex_wake(&waiter->state, 1);
      count--;
    } else {
      previous = waiter;
    }
  }
  unlock(&cond->__lock);
  return 0;
}

int pthread_cond_init(pthread_cond_t *restrict cond, const pthread_condattr_t *restrict attributes) {
  /* The only attribute is the clock, and all clocks read the same. */
  (void)attributes;
  *cond = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
  return 0;
}

/* Outlasts a signaller that still holds the lock and any waiter that is on its way out. */
int pthread_cond_destroy(pthread_cond_t *cond) {
  for (;;) {
    lock(&cond->__lock);
    bool empty = !cond->__first;
    bool waited_on = !empty && cond->__first->state == WAITER_WAITING;
    unlock(&cond->__lock);
    if (empty) return 0;
    if (waited_on) return EBUSY;
  }
}

int pthread_cond_wait(pthread_cond_t *restrict cond, pthread_mutex_t *restrict mutex) {
  return wait_for_signal(cond, mutex, NEVER);
}

int pthread_cond_timedwait(pthread_cond_t *restrict cond, pthread_mutex_t *restrict mutex,
                           const struct timespec *restrict deadline) {
  return is_valid_time(deadline) ? wait_for_signal(cond, mutex, ticks_of(deadline)) : EINVAL;
}

int pthread_cond_signal(pthread_cond_t *cond) { return signal_waiters(cond, 1); }

int pthread_cond_broadcast(pthread_cond_t *cond) { return signal_waiters(cond, EVERYONE); }

int pthread_condattr_init(pthread_condattr_t *attributes) {
  attributes->__clock = CLOCK_REALTIME;
  return 0;
}

int pthread_condattr_destroy(pthread_condattr_t *attributes) {
  (void)attributes;
  return 0;
}

int pthread_condattr_setclock(pthread_condattr_t *attributes, clockid_t clock) {
  if (clock != CLOCK_REALTIME && clock != CLOCK_MONOTONIC) return EINVAL;
  attributes->__clock = clock;
  return 0;
}

int pthread_condattr_getclock(const pthread_condattr_t *attributes, clockid_t *clock) {
  *clock = attributes->__clock;
  return 0;
}
