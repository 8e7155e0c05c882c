/* Threads' lives and private data, with a single hart to spare so that every create must reuse it. */
#include <fenv.h>
#include <semaphore.h>
#include <stdlib.h>

#include "show.h"

static __thread int initialised = 7;
static _Thread_local long long zeroed[5];
static _Thread_local _Alignas(256) char aligned;
static pthread_key_t key;
static pthread_t main_thread;
static sem_t finished;
static int detached_runs;

static void *use_locals(void *argument) {
  volatile uintptr_t address = (uintptr_t)&aligned;
  int fresh = initialised == 7 && zeroed[4] == 0 && errno == 0 && address % 256 == 0;
  initialised = zeroed[4] = errno = 99;
  return fresh ? argument : NULL;
}

static void *say_goodbye(void *detach_self) {
  if (detach_self) pthread_detach(pthread_self());
  detached_runs++;
  sem_post(&finished);
  return NULL;
}

static void announce(void *text) { printf("cleaned up: %s\n", (char *)text); }

static void destroy_value(void *text) {
  printf("destroyed: %s\n", (char *)text);
  if (strcmp(text, "first") == 0) pthread_setspecific(key, "second");
}

static void *exit_early(void *unused) {
  SHOW(pthread_getspecific(key) == NULL);
  SHOW(pthread_equal(pthread_self(), main_thread) != 0);
  SHOW(fegetround() == FE_UPWARD);
  pthread_setspecific(key, "first");
  pthread_cleanup_push(announce, "outer");
  pthread_cleanup_push(announce, "never");
  pthread_cleanup_pop(0);
  pthread_cleanup_push(announce, "inner");
  pthread_exit((void *)42);
  pthread_cleanup_pop(0);
  pthread_cleanup_pop(0);
  return unused;
}

static void *run_one(const pthread_attr_t *attributes, void *(*function)(void *), intptr_t argument) {
  pthread_t thread;
  void *result;
  if (pthread_create(&thread, attributes, function, (void *)argument) != 0) abort();
  pthread_join(thread, &result);
  return result;
}

static void *outlive_main(void *unused) {
  void *result;
  pthread_join(main_thread, &result);
  SHOW((intptr_t)result);
  SHOW((intptr_t)run_one(NULL, use_locals, 3));
  return unused;
}

static void reuse_harts(void) {
  /* More stacks than memory could hold unless they were reused too. */
  intptr_t sum = 0;
  errno = EBUSY;
  for (int i = 1; i <= 1100; i++) sum += (intptr_t)run_one(NULL, use_locals, i);
  SHOW(sum);
  SHOW(initialised);

  pthread_attr_t detached;
  pthread_attr_init(&detached);
  SHOW_ERROR(pthread_attr_setdetachstate(&detached, 99));
  pthread_attr_setdetachstate(&detached, PTHREAD_CREATE_DETACHED);
  sem_init(&finished, 0, 0);
  for (int i = 0; i < 30; i++) {
    pthread_t thread;
    pthread_create(&thread, i % 3 == 0 ? &detached : NULL, say_goodbye, i % 3 == 1 ? &thread : NULL);
    if (i % 3 == 2) pthread_detach(thread);
    sem_wait(&finished);
  }
  SHOW(detached_runs);
}

static void say_last_words(void) { puts("atexit ran after the last thread"); }

int main(void) {
  main_thread = pthread_self();
  SHOW_ERROR(pthread_join(main_thread, NULL));
  reuse_harts();

  pthread_key_create(&key, destroy_value);
  pthread_setspecific(key, "stale");
  pthread_key_delete(key);
  pthread_key_create(&key, destroy_value);
  SHOW(pthread_getspecific(key) == NULL);
  pthread_setspecific(key, "main's");
  fesetround(FE_UPWARD);
  SHOW((intptr_t)run_one(NULL, exit_early, 0));

  pthread_t heir;
  atexit(say_last_words);
  pthread_create(&heir, NULL, outlive_main, NULL);
  pthread_exit((void *)5);
}
