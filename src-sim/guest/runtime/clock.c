/* Clocks and sleeping. Every clock reads mtime: simulated time since the machine started. */
#include <sys/time.h>
#include <sys/times.h>

#include "internal.h"

#define NANOSECONDS_PER_SECOND 1000000000
#define NANOSECONDS_PER_TICK (NANOSECONDS_PER_SECOND / TICKS_PER_SECOND)
#define TICKS_PER_MICROSECOND (TICKS_PER_SECOND / 1000000)
/* Thousands of years, and small enough that adding the present cannot overflow. */
#define MAX_SECONDS (INT64_MAX / TICKS_PER_SECOND)

static bool is_valid_time(const struct timespec *time) {
  return time->tv_nsec >= 0 && time->tv_nsec < NANOSECONDS_PER_SECOND;
}

static bool is_valid_clock(clockid_t clock) { return clock <= CLOCK_BOOTTIME; }

/* Rounds up, so that no wait is shorter than asked. */
static Ticks ticks_of(const struct timespec *time) {
  if (time->tv_sec < 0) return 0;
  Ticks seconds = time->tv_sec < MAX_SECONDS ? time->tv_sec : MAX_SECONDS;
  return seconds * TICKS_PER_SECOND + (time->tv_nsec + NANOSECONDS_PER_TICK - 1) / NANOSECONDS_PER_TICK;
}

static void sleep_until(Ticks deadline) {
  start_timer(deadline);
  while (now() < deadline) doze();
  stop_timer();
}

REPLACEABLE int clock_gettime(clockid_t clock, struct timespec *time) {
  if (!is_valid_clock(clock)) return fail_with(EINVAL);
  Ticks ticks = now();
  *time = (struct timespec){ticks / TICKS_PER_SECOND, ticks % TICKS_PER_SECOND * NANOSECONDS_PER_TICK};
  return 0;
}

REPLACEABLE int clock_getres(clockid_t clock, struct timespec *resolution) {
  if (!is_valid_clock(clock)) return fail_with(EINVAL);
  if (resolution) *resolution = (struct timespec){0, NANOSECONDS_PER_TICK};
  return 0;
}

REPLACEABLE int gettimeofday(struct timeval *restrict time, void *restrict zone) {
  Ticks ticks = now();
  if (time) *time = (struct timeval){ticks / TICKS_PER_SECOND, ticks % TICKS_PER_SECOND / TICKS_PER_MICROSECOND};
  if (zone) *(struct timezone *)zone = (struct timezone){0, 0};
  return 0;
}

static clock_t elapsed_clocks(void) { return now() / (TICKS_PER_SECOND / CLOCKS_PER_SEC); }

REPLACEABLE clock_t clock(void) { return elapsed_clocks(); }

REPLACEABLE clock_t times(struct tms *usage) {
  clock_t elapsed = elapsed_clocks();
  if (usage) *usage = (struct tms){.tms_utime = elapsed};
  return elapsed;
}

REPLACEABLE int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                                struct timespec *remaining) {
  /* Nothing interrupts a sleep, so none of it ever remains. */
  (void)remaining;
  if (!is_valid_clock(clock) || !is_valid_time(time) || time->tv_sec < 0) return EINVAL;
  sleep_until(ticks_of(time) + (flags & TIMER_ABSTIME ? 0 : now()));
  return 0;
}

REPLACEABLE int nanosleep(const struct timespec *duration, struct timespec *remaining) {
  int error = clock_nanosleep(CLOCK_MONOTONIC, 0, duration, remaining);
  return error ? fail_with(error) : 0;
}

REPLACEABLE int usleep(useconds_t microseconds) {
  sleep_until(now() + (Ticks)microseconds * TICKS_PER_MICROSECOND);
  return 0;
}

REPLACEABLE unsigned sleep(unsigned seconds) {
  sleep_until(now() + (Ticks)seconds * TICKS_PER_SECOND);
  return 0;
}
