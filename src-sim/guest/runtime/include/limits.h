/* Adds the limits of threads and semaphores. Unguarded, because GCC's and picolibc's include each other. */
#pragma GCC system_header

#include_next <limits.h>

#define PTHREAD_STACK_MIN 4096
#define PTHREAD_KEYS_MAX 128
#define PTHREAD_DESTRUCTOR_ITERATIONS 4
#define SEM_VALUE_MAX 0x7fffffff
