/* Spin locks, the one kind of wait that never sleeps. */
#include "internal.h"

int pthread_spin_init(pthread_spinlock_t *spinlock, int shared) {
  (void)shared;
  *spinlock = 0;
  return 0;
}

int pthread_spin_destroy(pthread_spinlock_t *spinlock) { return *spinlock ? EBUSY : 0; }

int pthread_spin_lock(pthread_spinlock_t *spinlock) {
  /* Waiting with loads keeps the line shared until the holder writes it. */
  while (swap_acquire(spinlock, 1))
    while (*spinlock) continue;
  return 0;
}

int pthread_spin_trylock(pthread_spinlock_t *spinlock) { return swap_acquire(spinlock, 1) ? EBUSY : 0; }

int pthread_spin_unlock(pthread_spinlock_t *spinlock) {
  store_release(spinlock, 0);
  return 0;
}
