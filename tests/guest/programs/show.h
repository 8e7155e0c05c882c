/* Helpers for printing results in a form that is the same on every platform. */
#include <errno.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#define SHOW(expression) printf("%s = %lld\n", #expression, (long long)(expression))
/* Error numbers differ between C libraries; their names do not. */
#define SHOW_ERROR(expression) printf("%s -> %s\n", #expression, error_name(expression))
#define SHOW_ERRNO(expression) printf("%s -> %s\n", #expression, error_name((expression) == -1 ? errno : 0))

static inline const char *error_name(int error) {
#define NAME(name) if (error == name) return #name;
  NAME(EAGAIN) NAME(EBADF) NAME(EBUSY) NAME(EDEADLK) NAME(EEXIST)
  NAME(EINVAL) NAME(ENOENT) NAME(EPERM) NAME(ETIMEDOUT)
  return error ? strerror(error) : "ok";
}

static inline struct timespec *in_microseconds(long microseconds) {
  static __thread struct timespec time;
  clock_gettime(CLOCK_REALTIME, &time);
  long long nanoseconds = time.tv_nsec + microseconds * 1000LL;
  time.tv_sec += nanoseconds / 1000000000;
  time.tv_nsec = nanoseconds % 1000000000;
  return &time;
}

/* Runs function(0) to function(count - 1), each on a new thread, and joins them. */
static inline void run_threads(int count, void *(*function)(void *)) {
  pthread_t threads[count];
  for (intptr_t i = 0; i < count; i++) pthread_create(&threads[i], NULL, function, (void *)i);
  for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
}
