/*
 * Walks stretches of one circular linked list, whose nodes each fill a cache line and lie in scrambled
 * order. Every load's address comes from the load before, so misses neither overlap nor follow a stride.
 *
 * A node holds the climb to the next one, so a walk's total must be the difference in height between its
 * ends, which the check works out without the list.
 */
#include "workload.h"

#define MAX_NODE_BITS 18
#define MAX_WALKS 4096

static const unsigned NODE_BITS[SIZE_COUNT] = {11, 16, MAX_NODE_BITS};
static const uint32_t WALKS[SIZE_COUNT] = {256, 1024, MAX_WALKS};
static const uint32_t HOPS[SIZE_COUNT] = {160, 1600, 14400};

typedef struct Node {
  const struct Node *next;
  uint32_t climb;
} OWN_LINE Node;

typedef struct {
  const Node *node;
  uint32_t climb;
} Arrival;

typedef struct {
  uint64_t checksum;
  uint32_t astray;
} OWN_LINE Findings;

static unsigned node_bits;
static uint32_t node_count, walk_count, hop_count;
static Node nodes[1 << MAX_NODE_BITS];
static Arrival arrivals[MAX_WALKS] OWN_LINE;
static Findings findings[MAX_THREADS];

/* The node at a position along the list. Each step is reversible, so no two positions share a node. */
static inline Node *node_at(uint32_t position) {
  uint32_t mask = node_count - 1, index = position * 0x9e3779b1u & mask;
  index = (index ^ index >> node_bits / 2) * 0x6c8e9cf5u & mask;
  return &nodes[index ^ index >> node_bits / 2];
}

static inline uint32_t height_at(uint32_t position) { return random_at(position & (node_count - 1)); }
static inline uint32_t start_of(uint32_t walk) { return random_at(node_count + walk); }

static void link_nodes(Range positions) {
  Node *node = node_at(positions.begin);
  uint32_t height = height_at(positions.begin);
  for (uint32_t position = positions.begin; position < positions.end; position++) {
    Node *next = node_at(position + 1);
    uint32_t next_height = height_at(position + 1);
    node->next = next;
    node->climb = next_height - height;
    node = next;
    height = next_height;
  }
}

static Arrival walk_from(const Node *node) {
  uint32_t climb = 0;
  for (uint32_t hops = hop_count; hops > 0; hops--) {
    climb += node->climb;
    node = node->next;
  }
  return (Arrival){node, climb};
}

static void examine_arrival(uint32_t walk, Findings *found) {
  Arrival arrival = arrivals[walk];
  uint32_t start = start_of(walk), end = start + hop_count;
  found->astray += arrival.node != node_at(end) || arrival.climb != height_at(end) - height_at(start);
  found->checksum += checksum_term(walk, (uint64_t)(arrival.node - nodes) << 32 | arrival.climb);
}

static void work(unsigned thread) {
  Range mine = share_of(walk_count, thread);
  link_nodes(share_of(node_count, thread));
  begin_region(thread);
  for (uint32_t walk = mine.begin; walk < mine.end; walk++)
    arrivals[walk] = walk_from(node_at(start_of(walk)));
  end_region(thread);
  for (uint32_t walk = mine.begin; walk < mine.end; walk++) examine_arrival(walk, &findings[thread]);
}

int main(int argc, char **argv) {
  Size size = parse_arguments("chase", argc, argv);
  node_bits = NODE_BITS[size];
  node_count = 1u << node_bits;
  walk_count = WALKS[size];
  hop_count = HOPS[size];
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.astray += findings[thread].astray;
  }
  printf("chase: %" PRIu32 " walks of %" PRIu32 " hops through %u KiB\n", walk_count, hop_count,
         (unsigned)(node_count * sizeof(Node) / 1024));
  printf("walks astray: %" PRIu32 "\n", all.astray);
  print_verdict(all.checksum, all.astray == 0);
  return 0;
}
