/* What the runtime's files offer one another. */
#pragma once

#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "machine.h"
#include "semihost.h"

/* A program may define a function of the same name, as it could with a C library. */
#define REPLACEABLE __attribute__((weak))
#define NORETURN __attribute__((noreturn))

#define NEVER UINT64_MAX
#define EVERYONE UINT_MAX

static inline uintptr_t align_up(uintptr_t value, uintptr_t alignment) {
  return (value + alignment - 1) & -alignment;
}

static inline int fail_with(int error) {
  errno = error;
  return -1;
}

/* start.S */
typedef struct __pthread Thread;
NORETURN void __faultline_enter_thread(void (*function)(void), void *stack, void *tls);
NORETURN void __faultline_leave_thread(Thread *thread, void (*function)(Thread *));
NORETURN void __faultline_fail(void);

/* harts.c */
typedef struct {
  Thread *volatile thread;      /* what the hart is to run, or null while it is idle */
  Word sleeping_on;             /* the address of a futex, until a waker takes it away */
  const void *volatile barrier; /* the barrier that it is inside */
} OWN_LINE Hart;

static Hart harts[MAX_HARTS];
static unsigned hart_count;
static void count_harts(void);
static unsigned claim_hart_or_abort(void);
static void start_on_hart(unsigned hart, Thread *thread);
static void release_hart(void);
static void count_detached_threads(int change);
NORETURN void __faultline_idle(void);

/* futex.c */
typedef struct {
  Word word;
} OWN_LINE Lock;

static bool futex_wait(Word *word, unsigned value, Ticks deadline);
static void futex_wake(Word *word, unsigned count);
static inline bool try_lock(Word *word);
static inline bool lock_until(Word *word, Ticks deadline);
static inline void lock(Word *word);
static inline void unlock(Word *word);

/* clock.c */
static bool is_valid_time(const struct timespec *time);
static bool is_valid_clock(clockid_t clock);
static Ticks ticks_of(const struct timespec *time);
static void sleep_until(Ticks deadline);

/* memory.c */
typedef struct Region {
  struct Region *next_free;
  size_t size; /* of the memory below this header */
} OWN_LINE Region;

static void find_memory(void);
static size_t unused_memory(void);
static Region *take_region(size_t size);
static void return_region(Region *region);

/* thread.c */
#define DEFAULT_STACK_SIZE (256 * 1024)
static void (*volatile thread_exit_hook)(void);
static Thread *new_thread(const pthread_attr_t *attributes, void *(*function)(void *), void *argument);
static NORETURN void run_thread(Thread *thread);

/* libc-locks.c */
struct __lock {
  pthread_mutex_t mutex;
};

/* streams.c */
static void lock_stream(FILE *stream);
static void unlock_stream(FILE *stream);
static int flush_all_streams(void);

/* files.c */
static ssize_t read_file(int descriptor, void *buffer, size_t size);
static ssize_t write_file(int descriptor, const void *buffer, size_t size);
static off_t seek_file(int descriptor, off_t offset, int whence);
static int close_file(int descriptor);

/* exit.c */
static NORETURN void fail_to_start(const char *message);
