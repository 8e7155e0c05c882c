/* Announces what the runtime adds, which also makes picolibc's <time.h> and <sched.h> declare it. */
#ifndef _FAULTLINE_FEATURES_H
#define _FAULTLINE_FEATURES_H
#pragma GCC system_header

#include_next <sys/features.h>

#define _POSIX_THREADS 200809L
#define _POSIX_BARRIERS 200809L
#define _POSIX_READER_WRITER_LOCKS 200809L
#define _POSIX_SEMAPHORES 200809L
#define _POSIX_SPIN_LOCKS 200809L
#define _POSIX_TIMEOUTS 200809L
#define _POSIX_MONOTONIC_CLOCK 200809L
#define _POSIX_CPUTIME 200809L
#define _POSIX_THREAD_CPUTIME 200809L

#endif
