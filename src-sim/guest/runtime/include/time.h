/* Adds the POSIX clocks. picolibc would declare them only together with timers and all of <signal.h>. */
#ifndef _FAULTLINE_TIME_H
#define _FAULTLINE_TIME_H
#pragma GCC system_header

#include_next <time.h>

#ifndef CLOCK_MONOTONIC_RAW
#define CLOCK_MONOTONIC_RAW ((clockid_t)5)
#endif

int clock_gettime(clockid_t, struct timespec *);
int clock_getres(clockid_t, struct timespec *);
int clock_nanosleep(clockid_t, int, const struct timespec *, struct timespec *);
int nanosleep(const struct timespec *, struct timespec *);

#endif
