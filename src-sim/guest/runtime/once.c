/* pthread_once. */
#include "internal.h"

enum { ONCE_NEW = PTHREAD_ONCE_INIT, ONCE_RUNNING, ONCE_DONE };

int pthread_once(pthread_once_t *once, void (*function)(void)) {
  while (load_acquire(once) != ONCE_DONE) {
    if (compare_and_swap(once, ONCE_NEW, ONCE_RUNNING)) {
      function();
      store_release(once, ONCE_DONE);
      futex_wake(once, EVERYONE);
    } else {
      futex_wait(once, ONCE_RUNNING, NEVER);
    }
  }
  return 0;
}
