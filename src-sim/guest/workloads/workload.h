/*
 * What the workloads share: the command line, a team of threads, the region of interest, and random numbers
 * and checksums that depend on an element's index rather than on which thread reached it or when.
 */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include <inttypes.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* By its path, so that a native build needs no flags. */
#include "../runtime/include/faultline.h"

#define MAX_THREADS 256
/* Keeps data that different threads write off the same cache line. */
#define OWN_LINE __attribute__((aligned(64)))

typedef enum { SIZE_TEST, SIZE_SMALL, SIZE_LARGE, SIZE_COUNT } Size;

typedef struct {
  uint32_t begin, end;
} Range;

static unsigned thread_count;
static pthread_barrier_t team_barrier OWN_LINE;
static void (*team_work)(unsigned thread);

static void refuse_arguments(const char *program, const char *problem, const char *argument) {
  fprintf(stderr, "%s%s\nusage: %s test|small|large [threads]\n", problem, argument, program);
  exit(2);
}

/* Sets thread_count and returns the size. */
static Size parse_arguments(const char *program, int argc, char **argv) {
  static const char *const names[SIZE_COUNT] = {"test", "small", "large"};
  if (argc < 2) refuse_arguments(program, "no size given", "");
  if (argc > 3) refuse_arguments(program, "unexpected argument: ", argv[3]);

  Size size = SIZE_TEST;
  while (size < SIZE_COUNT && strcmp(argv[1], names[size]) != 0) size++;
  if (size == SIZE_COUNT) refuse_arguments(program, "unknown size: ", argv[1]);

  long threads = sysconf(_SC_NPROCESSORS_ONLN);
  if (threads > MAX_THREADS) threads = MAX_THREADS;
  if (argc == 3) {
    char *end;
    threads = strtol(argv[2], &end, 10);
    if (*end || threads < 1 || threads > MAX_THREADS)
      refuse_arguments(program, "threads must be from 1 to 256, not ", argv[2]);
  }
  thread_count = threads;
  return size;
}

static void *team_member(void *thread) {
  team_work((uintptr_t)thread);
  return NULL;
}

/* Runs work(0) to work(thread_count - 1) side by side. The caller is thread 0. */
static void run_team(void (*work)(unsigned thread)) {
  static pthread_t team[MAX_THREADS];
  team_work = work;
  pthread_barrier_init(&team_barrier, NULL, thread_count);
  for (uintptr_t thread = 1; thread < thread_count; thread++) {
    if (pthread_create(&team[thread], NULL, team_member, (void *)thread) == 0) continue;
    fprintf(stderr, "no memory for thread %u; raise the memory size or use fewer threads\n", (unsigned)thread);
    exit(1);
  }
  work(0);
  for (unsigned thread = 1; thread < thread_count; thread++) pthread_join(team[thread], NULL);
}

static inline void wait_for_team(void) { pthread_barrier_wait(&team_barrier); }

/* Every thread calls these. A barrier on each side of the mark keeps all their work on its proper side. */
static inline void begin_region(unsigned thread) {
  wait_for_team();
  if (thread == 0) faultline_roi_begin();
  wait_for_team();
}

static inline void end_region(unsigned thread) {
  wait_for_team();
  if (thread == 0) faultline_roi_end();
  wait_for_team();
}

/* One of `parts` contiguous parts of `count` items, which may be empty. */
static inline Range part_of(uint32_t count, unsigned part, unsigned parts) {
  uint32_t each = count / parts, extra = count % parts;
  uint32_t begin = part * each + (part < extra ? part : extra);
  return (Range){begin, begin + each + (part < extra)};
}

static inline Range share_of(uint32_t count, unsigned thread) { return part_of(count, thread, thread_count); }

static inline uint32_t high_product(uint32_t a, uint32_t b) { return (uint64_t)a * b >> 32; }

/* The index-th number of a fixed pseudo-random sequence. */
static inline uint32_t random_at(uint32_t index) {
  uint32_t bits = (index + 1) * 0x9e3779b1u;
  bits = (bits ^ bits >> 15) * 0x6c8e9cf5u;
  bits = (bits ^ bits >> 13) * 0xb5297a4du;
  return bits ^ bits >> 16;
}

/* The same, as a number in [-1, 1). */
static inline double random_real_at(uint32_t index) { return (int32_t)random_at(index) * 0x1p-31; }

/*
 * A checksum is the sum of one term for each element, so threads can add their parts in any order.
 * Every step here is reversible, so a change to any bits of one element always changes the sum.
 */
static inline uint64_t checksum_term(uint32_t index, uint64_t bits) {
  bits = (bits + (uint64_t)(index + 1) * 0x9e3779b1u) * 0xd6e8feb86659fd93u;
  return bits ^ bits >> 32;
}

static inline uint64_t checksum_real(uint32_t index, double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return checksum_term(index, bits);
}

/* The larger of `worst` and |error|. A NaN wins, so that it cannot pass a check. */
static inline double worse_error(double worst, double error) {
  if (error < 0) error = -error;
  return error > worst || error != error ? error : worst;
}

/*
 * Prints the closing lines. A failed check leaves the exit status alone: it is there for the reader, and
 * a wrong answer should be judged as a wrong answer rather than as an error that the program caught.
 */
static void print_verdict(uint64_t checksum, int passed) {
  printf("checksum: %016" PRIx64 "\ncheck: %s\n", checksum, passed ? "passed" : "FAILED");
}

#endif
