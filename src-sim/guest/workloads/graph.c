/*
 * Searches a random directed graph breadth first, a level at a time, from each of several sources.
 *
 * Threads take parts of the frontier from an atomic counter and claim vertices by compare-and-swap. Who
 * claims a vertex, and its place in the next frontier, depend on the schedule. Its depth does not.
 */
#include <stdatomic.h>
#include <stdbool.h>

#include "workload.h"

#define MAX_VERTICES 200000
#define MEAN_DEGREE 8
#define SEARCHES 8
/* A thread adds this many vertices to the frontier at once. */
#define BATCH 32
#define UNREACHED 0

static const uint32_t VERTICES[SIZE_COUNT] = {200, 6800, MAX_VERTICES};

typedef struct {
  atomic_uint size OWN_LINE;
  atomic_uint taken OWN_LINE;
  uint32_t vertices[MAX_VERTICES] OWN_LINE;
} Frontier;

typedef struct {
  uint64_t checksum, total_distance;
  uint32_t farthest, wrong;
} OWN_LINE Findings;

static uint32_t vertex_count;
/* The edges from v lead to targets[first_edges[v]] and on, up to those of v + 1. */
static uint32_t first_edges[MAX_VERTICES + 1] OWN_LINE;
static uint32_t targets[(MAX_VERTICES + 1) * MEAN_DEGREE] OWN_LINE;
/* For each search and vertex, the distance from the source plus one. */
static atomic_uint depths[SEARCHES * MAX_VERTICES] OWN_LINE;
/* One is read, one is filled and one is emptied, so a level needs only one barrier. */
static Frontier frontiers[3];
static atomic_uint has_parent[MAX_VERTICES] OWN_LINE;
static Findings findings[MAX_THREADS];

static inline unsigned peek(atomic_uint *word) { return atomic_load_explicit(word, memory_order_relaxed); }
static inline atomic_uint *depths_of(unsigned search) { return &depths[search * vertex_count]; }
static inline uint32_t source_of(unsigned search) { return search * vertex_count / SEARCHES; }

/* Gives degrees from 1 to 15. */
static inline uint32_t first_edge_of(uint32_t vertex) {
  return vertex * MEAN_DEGREE + (vertex == 0 ? 0 : random_at(~vertex) % MEAN_DEGREE);
}

/* The first edges form a ring, so every vertex can be reached. The others favour low numbers, making hubs. */
static void make_edges(Range mine) {
  for (uint32_t vertex = mine.begin; vertex < mine.end; vertex++) {
    uint32_t edge = first_edge_of(vertex), end = first_edges[vertex + 1] = first_edge_of(vertex + 1);
    targets[edge] = (vertex + 1) % vertex_count;
    while (++edge < end)
      targets[edge] = high_product(high_product(random_at(edge), random_at(edge)), vertex_count);
  }
}

static inline bool claim(atomic_uint *depth, unsigned value) {
  unsigned expected = UNREACHED;
  return peek(depth) == UNREACHED && atomic_compare_exchange_strong_explicit(
                                         depth, &expected, value, memory_order_relaxed, memory_order_relaxed);
}

static void add_to_frontier(Frontier *frontier, const uint32_t *vertices, unsigned count) {
  uint32_t first = atomic_fetch_add_explicit(&frontier->size, count, memory_order_relaxed);
  for (unsigned i = 0; i < count; i++) frontier->vertices[first + i] = vertices[i];
}

static void empty_frontier(Frontier *frontier) {
  atomic_store(&frontier->size, 0);
  atomic_store(&frontier->taken, 0);
}

static void expand(Frontier *frontier, Frontier *next, atomic_uint *depth, unsigned next_depth) {
  uint32_t size = peek(&frontier->size), chunk = size / (4 * thread_count) + 1;
  uint32_t batch[BATCH], begin;
  unsigned count = 0;
  while ((begin = atomic_fetch_add_explicit(&frontier->taken, chunk, memory_order_relaxed)) < size)
    for (uint32_t i = begin; i < begin + chunk && i < size; i++) {
      uint32_t vertex = frontier->vertices[i], end = first_edges[vertex + 1];
      for (uint32_t edge = first_edges[vertex]; edge < end; edge++) {
        uint32_t target = targets[edge];
        if (!claim(&depth[target], next_depth)) continue;
        batch[count++] = target;
        if (count < BATCH) continue;
        add_to_frontier(next, batch, count);
        count = 0;
      }
    }
  if (count > 0) add_to_frontier(next, batch, count);
}

static void run_search(unsigned thread, unsigned search) {
  if (thread == 0) {
    uint32_t source = source_of(search);
    for (unsigned i = 0; i < 3; i++) empty_frontier(&frontiers[i]);
    atomic_store(&depths_of(search)[source], 1);
    add_to_frontier(&frontiers[1], &source, 1);
  }
  wait_for_team();
  for (unsigned depth = 1; peek(&frontiers[depth % 3].size) > 0; depth++) {
    if (thread == 0) empty_frontier(&frontiers[(depth + 2) % 3]);
    expand(&frontiers[depth % 3], &frontiers[(depth + 1) % 3], depths_of(search), depth + 1);
    wait_for_team();
  }
}

/* Depths are right if no edge skips a level and every vertex but the source has a parent one level up. */
static void check_depths(Range mine, unsigned search, Findings *found) {
  atomic_uint *depth = depths_of(search);
  for (uint32_t vertex = mine.begin; vertex < mine.end; vertex++) {
    unsigned below = peek(&depth[vertex]) + 1;
    for (uint32_t edge = first_edges[vertex], end = first_edges[vertex + 1]; edge < end; edge++) {
      unsigned reached = peek(&depth[targets[edge]]);
      found->wrong += reached > below;
      if (reached == below) atomic_store_explicit(&has_parent[targets[edge]], true, memory_order_relaxed);
    }
  }
  wait_for_team();
  for (uint32_t vertex = mine.begin; vertex < mine.end; vertex++)
    found->wrong += vertex == source_of(search) ? peek(&depth[vertex]) != 1 : !peek(&has_parent[vertex]);
}

static Findings summarise_depths(Range mine) {
  Findings found = {0};
  for (uint32_t vertex = mine.begin; vertex < mine.end; vertex++) {
    uint64_t combined = 0;
    for (unsigned search = 0; search < SEARCHES; search++) {
      unsigned depth = peek(&depths_of(search)[vertex]);
      combined = combined * 257 + depth;
      found.wrong += depth == UNREACHED;
      found.total_distance += depth - 1;
      if (depth - 1 > found.farthest) found.farthest = depth - 1;
    }
    found.checksum += checksum_term(vertex, combined);
  }
  return found;
}

static void work(unsigned thread) {
  Range mine = share_of(vertex_count, thread);
  make_edges(mine);
  begin_region(thread);
  for (unsigned search = 0; search < SEARCHES; search++) {
    if (search > 0) wait_for_team();
    run_search(thread, search);
  }
  end_region(thread);
  findings[thread] = summarise_depths(mine);
  /* Checking a search costs as much as running it, so only the last gets the full check. */
  check_depths(mine, SEARCHES - 1, &findings[thread]);
}

int main(int argc, char **argv) {
  vertex_count = VERTICES[parse_arguments("graph", argc, argv)];
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.total_distance += findings[thread].total_distance;
    all.wrong += findings[thread].wrong;
    if (findings[thread].farthest > all.farthest) all.farthest = findings[thread].farthest;
  }
  printf("graph: %d searches of %" PRIu32 " vertices and %" PRIu32 " edges\n", SEARCHES, vertex_count,
         first_edges[vertex_count]);
  printf("distances: total %" PRIu64 ", greatest %" PRIu32 "\n", all.total_distance, all.farthest);
  print_verdict(all.checksum, all.wrong == 0);
  return 0;
}
