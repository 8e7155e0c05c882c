/* What has no native counterpart: the hart count, and the ways in which a run fails. argv[1] chooses. */
#include <assert.h>
#include <stdlib.h>
#include <unistd.h>

#include "show.h"

static pthread_barrier_t everyone;

static void *wait_for_everyone(void *unused) {
  pthread_barrier_wait(&everyone);
  return unused;
}

static void fill_harts(int threads) {
  pthread_t team[threads];
  pthread_barrier_init(&everyone, NULL, threads);
  for (int i = 1; i < threads; i++) assert(pthread_create(&team[i], NULL, wait_for_everyone, NULL) == 0);
  wait_for_everyone(NULL);
  for (int i = 1; i < threads; i++) pthread_join(team[i], NULL);
}

static void *trap(void *unused) {
  /* With no stack to rely on. */
  __asm__ volatile("li sp, 0\n unimp");
  return unused;
}

static void *exit_from_thread(void *unused) {
  exit(7);
  return unused;
}

static int create_with_huge_stack(void) {
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, SIZE_MAX - 8);
  return pthread_create(&thread, &attributes, trap, NULL);
}

int main(int argc, char **argv) {
  assert(argc == 2);
  long harts = sysconf(_SC_NPROCESSORS_ONLN);
  printf("%ld of %ld harts\nunfinished", harts, sysconf(_SC_NPROCESSORS_CONF));
  if (strcmp(argv[1], "fill") == 0) fill_harts(harts);
  if (strcmp(argv[1], "overfill") == 0) fill_harts(harts + 1);
  if (strcmp(argv[1], "trap") == 0) run_threads(1, trap);
  if (strcmp(argv[1], "exit") == 0) run_threads(1, exit_from_thread);
  if (strcmp(argv[1], "huge-stack") == 0) printf(" %s", error_name(create_with_huge_stack()));
  if (strcmp(argv[1], "abort") == 0) abort();
  assert(strcmp(argv[1], "assert") != 0);
  puts(" line");
  return 0;
}
