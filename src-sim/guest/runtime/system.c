/* What a program may ask about the machine and the scheduler. */
#include <sched.h>

#include "internal.h"

#define PAGE_SIZE 4096

REPLACEABLE long sysconf(int name) {
  switch (name) {
  case _SC_NPROCESSORS_CONF:
  case _SC_NPROCESSORS_ONLN:
  case _SC_THREAD_THREADS_MAX:
    return hart_count;
  case _SC_PAGESIZE:
    return PAGE_SIZE;
  case _SC_CLK_TCK:
    return CLOCKS_PER_SEC;
  case _SC_THREADS:
    return _POSIX_THREADS;
  case _SC_THREAD_KEYS_MAX:
    return PTHREAD_KEYS_MAX;
  case _SC_THREAD_STACK_MIN:
    return PTHREAD_STACK_MIN;
  case _SC_THREAD_DESTRUCTOR_ITERATIONS:
    return PTHREAD_DESTRUCTOR_ITERATIONS;
  default:
    return fail_with(EINVAL);
  }
}

REPLACEABLE int getpagesize(void) { return PAGE_SIZE; }

REPLACEABLE int sched_getcpu(void) { return hart_id(); }

/* No other thread is ever waiting for this hart. */
REPLACEABLE int sched_yield(void) { return 0; }
