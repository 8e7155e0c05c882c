/* Several threads in malloc and printf at once. Every line is the same, so any interleaving shows. */
#include <stdlib.h>

#include "show.h"

enum { THREADS = 4, BLOCKS = 16, ROUNDS = 200, LINES = 8 };

#define LINE "0123456789 abcdefghijklmnopqrstuvwxyz"

static pthread_barrier_t start;
static volatile int damaged;

static void churn_heap(int id) {
  unsigned char *blocks[BLOCKS] = {0};
  size_t sizes[BLOCKS] = {0};
  for (int round = 0; round < ROUNDS; round++) {
    int i = round * 7 % BLOCKS;
    for (size_t at = 0; at < sizes[i]; at++) damaged |= blocks[i][at] != id + i;
    sizes[i] = 1 + (round * 37 + id) % 200;
    if (round % 3 == 0) {
      blocks[i] = realloc(blocks[i], sizes[i]);
    } else {
      free(blocks[i]);
      blocks[i] = round % 3 == 1 ? malloc(sizes[i]) : aligned_alloc(64, 256);
    }
    memset(blocks[i], id + i, sizes[i]);
  }
  for (int i = 0; i < BLOCKS; i++) free(blocks[i]);
}

static void *work(void *id) {
  pthread_barrier_wait(&start);
  churn_heap((intptr_t)id * BLOCKS);
  pthread_barrier_wait(&start);
  for (int i = 0; i < LINES; i++) {
    printf("%010d %s\n", 123456789, "abcdefghijklmnopqrstuvwxyz");
    puts(LINE);
    fwrite(LINE "\n", 1, sizeof LINE, stdout);
    fprintf(stderr, "%s\n", LINE);
    flockfile(stdout);
    for (const char *next = LINE "\n"; *next; next++) putchar(*next);
    funlockfile(stdout);
  }
  return NULL;
}

int main(void) {
  setvbuf(stdout, NULL, _IONBF, 0);
  pthread_barrier_init(&start, NULL, THREADS);
  run_threads(THREADS, work);
  printf("damaged blocks: %d\n", damaged);
  void *volatile too_much = malloc(PTRDIFF_MAX);
  SHOW(too_much == NULL);
  return 0;
}
