/*
 * A thread's life. Its region holds, from the top: the Thread, its thread-local variables and its stack.
 * Its hart is free as soon as it ends; its region, once it has also been joined or detached.
 */
#include "internal.h"

enum { THREAD_DETACHED = 1, THREAD_ENDED = 2 };

struct __pthread {
  Word state;
  void *(*function)(void *);
  void *argument;
  void *result;
  void *stack_top;
  char *tls;
  unsigned fcsr;
  struct __pthread_cleanup *cleanups;
} OWN_LINE;

/* From link.ld. Weak, because the compiler would otherwise assume that none of these "addresses" is zero. */
extern char __tls_image[], __tls_image_size[] __attribute__((weak)), __tls_size[], __tls_align[];

static __thread Thread *current_thread;
static struct {
  Word count;
} OWN_LINE live_threads;

static Region *region_of(Thread *thread) { return (Region *)(thread + 1); }

static Thread *new_thread(const pthread_attr_t *attributes, void *(*function)(void *), void *argument) {
  size_t alignment = (size_t)__tls_align > CACHE_LINE ? (size_t)__tls_align : CACHE_LINE;
  size_t stack_size = attributes->__stack ? 0 : attributes->__stack_size;
  if (stack_size > PTRDIFF_MAX) return NULL;
  Region *region = take_region(sizeof(Thread) + (size_t)__tls_size + alignment + stack_size);
  if (!region) return NULL;

  Thread *thread = (Thread *)region - 1;
  char *tls = (char *)(((uintptr_t)thread - (size_t)__tls_size) & -alignment);
  uintptr_t given_top = ((uintptr_t)attributes->__stack + attributes->__stack_size) & -16;
  *thread = (Thread){
      .function = function,
      .argument = argument,
      .stack_top = attributes->__stack ? (void *)given_top : tls,
      .tls = tls,
  };
  /* A thread inherits its creator's rounding mode. */
  __asm__ volatile("frcsr %0" : "=r"(thread->fcsr));
  fetch_add(&live_threads.count, 1);
  return thread;
}

static NORETURN void thread_main(void) {
  Thread *thread = current_thread = harts[hart_id()].thread;
  __asm__ volatile("fscsr %0" ::"r"(thread->fcsr));
  pthread_exit(thread->function(thread->argument));
}

static void run_thread(Thread *thread) {
  size_t initialised = (size_t)__tls_image_size;
  memcpy(thread->tls, __tls_image, initialised);
  memset(thread->tls + initialised, 0, (size_t)__tls_size - initialised);
  harts[hart_id()].thread = thread;
  __faultline_enter_thread(thread_main, thread->stack_top, thread->tls);
}

/* Runs on the idle stack. The hart is released first, so that it is there for a create that follows a join. */
static NORETURN void retire_thread(Thread *thread) {
  release_hart();
  if (fetch_or(&thread->state, THREAD_ENDED) & THREAD_DETACHED) {
    count_detached_threads(-1);
    return_region(region_of(thread));
  } else {
    futex_wake(&thread->state, EVERYONE);
  }
  __faultline_idle();
}

int pthread_create(pthread_t *restrict id, const pthread_attr_t *restrict attributes,
                   void *(*function)(void *), void *restrict argument) {
  static const pthread_attr_t defaults = {.__stack_size = DEFAULT_STACK_SIZE};
  if (!attributes) attributes = &defaults;
  Thread *thread = new_thread(attributes, function, argument);
  if (!thread) return EAGAIN;
  unsigned hart = claim_hart_or_abort();
  if (attributes->__detach_state == PTHREAD_CREATE_DETACHED) pthread_detach(thread);
  *id = thread;
  start_on_hart(hart, thread);
  return 0;
}

void pthread_exit(void *result) {
  Thread *thread = current_thread;
  thread->result = result;
  while (thread->cleanups) __pthread_cleanup_pop(1);
  if (thread_exit_hook) thread_exit_hook();
  if (fetch_add(&live_threads.count, -1) == 1) exit(0);
  __faultline_leave_thread(thread, retire_thread);
}

int pthread_join(pthread_t thread, void **result) {
  if (!thread) return ESRCH;
  if (thread == current_thread) return EDEADLK;
  for (unsigned state; (state = load_acquire(&thread->state)) != THREAD_ENDED;) {
    if (state & THREAD_DETACHED) return EINVAL;
    futex_wait(&thread->state, state, NEVER);
  }
  if (result) *result = thread->result;
  return_region(region_of(thread));
  return 0;
}

int pthread_detach(pthread_t thread) {
  if (!thread) return ESRCH;
  count_detached_threads(1);
  unsigned state = fetch_or(&thread->state, THREAD_DETACHED);
  if (state != 0) count_detached_threads(-1);
  if (state & THREAD_DETACHED) return EINVAL;
  if (state & THREAD_ENDED) return_region(region_of(thread));
  return 0;
}

pthread_t pthread_self(void) { return current_thread; }

int pthread_equal(pthread_t a, pthread_t b) { return a == b; }

void __pthread_cleanup_push(struct __pthread_cleanup *cleanup, void (*function)(void *), void *argument) {
  *cleanup = (struct __pthread_cleanup){function, argument, current_thread->cleanups};
  current_thread->cleanups = cleanup;
}

void __pthread_cleanup_pop(int execute) {
  struct __pthread_cleanup *cleanup = current_thread->cleanups;
  current_thread->cleanups = cleanup->__outer;
  if (execute) cleanup->__function(cleanup->__argument);
}
