/* picolibc's locks, around its heap and each of its streams. All are recursive mutexes. */
#include <sys/lock.h>

#include "internal.h"

#define SAME_AS(function) __attribute__((alias(#function)))

struct __lock __lock___libc_recursive_mutex OWN_LINE = {PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};

/* Creating a lock cannot report failure, so those that find no memory share this one. */
static struct __lock spare_lock = {PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};

void __retarget_lock_init(_LOCK_T *created) {
  struct __lock *fresh = malloc(sizeof *fresh);
  if (fresh) *fresh = (struct __lock){PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};
  *created = fresh ? fresh : &spare_lock;
}

void __retarget_lock_close(_LOCK_T closed) {
  if (closed != &spare_lock) free(closed);
}

void __retarget_lock_acquire(_LOCK_T target) { pthread_mutex_lock(&target->mutex); }

int __retarget_lock_try_acquire(_LOCK_T target) { return pthread_mutex_trylock(&target->mutex) == 0; }

void __retarget_lock_release(_LOCK_T target) { pthread_mutex_unlock(&target->mutex); }

void __retarget_lock_init_recursive(_LOCK_T *) SAME_AS(__retarget_lock_init);
void __retarget_lock_close_recursive(_LOCK_T) SAME_AS(__retarget_lock_close);
void __retarget_lock_acquire_recursive(_LOCK_T) SAME_AS(__retarget_lock_acquire);
int __retarget_lock_try_acquire_recursive(_LOCK_T) SAME_AS(__retarget_lock_try_acquire);
void __retarget_lock_release_recursive(_LOCK_T) SAME_AS(__retarget_lock_release);
