/*
 * Passes packets through four stages: produce, scramble, unscramble and consume. What comes out must be
 * what went in, in the same order.
 *
 * Threads form lanes of four, a stage each, joined by bounded queues. If the last lane is short of
 * threads, each of them runs several stages in a row, and the lane gets fewer packets.
 */
#include "workload.h"

#define PACKET_WORDS 32
#define QUEUE_SLOTS 4
#define ROUNDS 6

static const uint32_t PACKETS[SIZE_COUNT] = {64, 2304, 65536};

enum { PRODUCE, SCRAMBLE, UNSCRAMBLE, CONSUME, STAGE_COUNT };

typedef struct {
  uint32_t number;
  /* The sum of the words while they were scrambled, which puts that form in the checksum too. */
  uint32_t tag;
  uint32_t words[PACKET_WORDS];
} Packet;

typedef struct {
  pthread_mutex_t mutex;
  pthread_cond_t not_empty, not_full;
  uint32_t added, taken;
  Packet slots[QUEUE_SLOTS] OWN_LINE;
} Queue;

typedef struct {
  uint64_t produced, consumed, tags;
  uint32_t out_of_order;
} OWN_LINE Findings;

static uint32_t packet_count;
/* queues[t] leads from thread t to thread t + 1. */
static Queue queues[MAX_THREADS];
static Findings findings[MAX_THREADS];

static void add_packet(Queue *queue, const Packet *packet) {
  pthread_mutex_lock(&queue->mutex);
  while (queue->added - queue->taken == QUEUE_SLOTS) pthread_cond_wait(&queue->not_full, &queue->mutex);
  queue->slots[queue->added++ % QUEUE_SLOTS] = *packet;
  pthread_mutex_unlock(&queue->mutex);
  pthread_cond_signal(&queue->not_empty);
}

static void take_packet(Queue *queue, Packet *packet) {
  pthread_mutex_lock(&queue->mutex);
  while (queue->added == queue->taken) pthread_cond_wait(&queue->not_empty, &queue->mutex);
  *packet = queue->slots[queue->taken++ % QUEUE_SLOTS];
  pthread_mutex_unlock(&queue->mutex);
  pthread_cond_signal(&queue->not_full);
}

static uint64_t checksum_packet(const Packet *packet) {
  uint64_t checksum = 0;
  for (unsigned i = 0; i < PACKET_WORDS; i++)
    checksum += checksum_term(packet->number * PACKET_WORDS + i, packet->words[i]);
  return checksum;
}

static void produce(Packet *packet, uint32_t number, Findings *found) {
  packet->number = number;
  for (unsigned i = 0; i < PACKET_WORDS; i++) packet->words[i] = random_at(number * PACKET_WORDS + i);
  found->produced += checksum_packet(packet);
}

/* The round function of a Feistel network on pairs of words. It is a load to carry, not a secure cipher. */
static inline uint32_t stir(uint32_t half, uint32_t key) { return (half << 7 ^ half >> 3) + key; }

static void scramble(Packet *packet) {
  uint32_t key = random_at(packet->number), tag = 0;
  for (uint32_t *pair = packet->words; pair < packet->words + PACKET_WORDS; pair += 2) {
    for (unsigned round = 0; round < ROUNDS; round++) {
      pair[0] += stir(pair[1], key);
      pair[1] += stir(pair[0], key);
    }
    tag += pair[0] + pair[1];
  }
  packet->tag = tag;
}

static void unscramble(Packet *packet) {
  uint32_t key = random_at(packet->number);
  for (uint32_t *pair = packet->words; pair < packet->words + PACKET_WORDS; pair += 2)
    for (unsigned round = 0; round < ROUNDS; round++) {
      pair[1] -= stir(pair[0], key);
      pair[0] -= stir(pair[1], key);
    }
}

static void consume(const Packet *packet, uint32_t expected_number, Findings *found) {
  found->out_of_order += packet->number != expected_number;
  found->consumed += checksum_packet(packet);
  found->tags += checksum_term(packet_count * PACKET_WORDS + packet->number, packet->tag);
}

static void run_stages(unsigned thread, Range stages, Range packets) {
  Packet packet;
  for (uint32_t number = packets.begin; number < packets.end; number++) {
    if (stages.begin == PRODUCE) produce(&packet, number, &findings[thread]);
    else take_packet(&queues[thread - 1], &packet);
    if (stages.begin <= SCRAMBLE && SCRAMBLE < stages.end) scramble(&packet);
    if (stages.begin <= UNSCRAMBLE && UNSCRAMBLE < stages.end) unscramble(&packet);
    if (stages.end > CONSUME) consume(&packet, number, &findings[thread]);
    else add_packet(&queues[thread], &packet);
  }
}

static void work(unsigned thread) {
  unsigned place = thread % STAGE_COUNT, first = thread - place;
  unsigned lane_threads = thread_count - first < STAGE_COUNT ? thread_count - first : STAGE_COUNT;
  Range packets = {(uint64_t)packet_count * first / thread_count,
                   (uint64_t)packet_count * (first + lane_threads) / thread_count};
  pthread_mutex_init(&queues[thread].mutex, NULL);
  pthread_cond_init(&queues[thread].not_empty, NULL);
  pthread_cond_init(&queues[thread].not_full, NULL);
  begin_region(thread);
  run_stages(thread, part_of(STAGE_COUNT, place, lane_threads), packets);
  end_region(thread);
}

int main(int argc, char **argv) {
  packet_count = PACKETS[parse_arguments("pipeline", argc, argv)];
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.produced += findings[thread].produced;
    all.consumed += findings[thread].consumed;
    all.tags += findings[thread].tags;
    all.out_of_order += findings[thread].out_of_order;
  }
  printf("pipeline: %" PRIu32 " packets through %d stages\n", packet_count, STAGE_COUNT);
  printf("out of order: %" PRIu32 "\n", all.out_of_order);
  print_verdict(all.consumed + all.tags, all.consumed == all.produced && all.out_of_order == 0);
  return 0;
}
