/*
 * Fills messages with integer square roots, then hashes each with SHA-1. It uses no floating point, and
 * the threads share nothing.
 *
 * The check squares the roots, and has the same SHA-1 code hash the two short examples of FIPS 180.
 */
#include <stdbool.h>

#include "sha1.h"
#include "workload.h"

#define MESSAGE_ROOTS 16
#define MAX_MESSAGES 55296

static const uint32_t MESSAGES[SIZE_COUNT] = {48, 1792, MAX_MESSAGES};

static const struct {
  const char *message;
  Digest digest;
} TEST_VECTORS[] = {
    {"abc", {{0xa9993e36, 0x4706816a, 0xba3e2571, 0x7850c26c, 0x9cd0d89d}}},
    {"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq",
     {{0x84983e44, 0x1c3bd26e, 0xbaae4aa1, 0xf95129e5, 0xe54670f1}}},
};

/* Each root is two bytes, the high one first. */
typedef uint8_t Message[MESSAGE_ROOTS][2];

typedef struct {
  uint64_t checksum;
  Digest combined;
  uint32_t wrong_roots;
} OWN_LINE Findings;

static uint32_t message_count;
static Message messages[MAX_MESSAGES] OWN_LINE;
static Digest digests[MAX_MESSAGES] OWN_LINE;
static Findings findings[MAX_THREADS];

/* Rounds down. It settles a bit at a time, as in long division, on a branch that is hard to predict. */
static uint32_t square_root(uint32_t remainder) {
  uint32_t root = 0;
  for (uint32_t bit = 1u << 30; bit > 0; bit >>= 2) {
    uint32_t trial = root + bit;
    root >>= 1;
    if (remainder < trial) continue;
    remainder -= trial;
    root += bit;
  }
  return root;
}

static inline uint32_t radicand_at(uint32_t message, unsigned i) {
  return random_at(message * MESSAGE_ROOTS + i);
}

static void fill_message(uint32_t message) {
  for (unsigned i = 0; i < MESSAGE_ROOTS; i++) {
    uint32_t root = square_root(radicand_at(message, i));
    messages[message][i][0] = root >> 8;
    messages[message][i][1] = root;
  }
}

static void examine_message(uint32_t message, Findings *found) {
  for (unsigned i = 0; i < MESSAGE_ROOTS; i++) {
    uint32_t root = messages[message][i][0] << 8 | messages[message][i][1];
    uint32_t radicand = radicand_at(message, i);
    found->wrong_roots += root * root > radicand || radicand - root * root > 2 * root;
  }
  for (unsigned i = 0; i < DIGEST_WORDS; i++) {
    found->checksum += checksum_term(message * DIGEST_WORDS + i, digests[message].words[i]);
    found->combined.words[i] ^= digests[message].words[i];
  }
}

static void work(unsigned thread) {
  Range mine = share_of(message_count, thread);
  begin_region(thread);
  for (uint32_t i = mine.begin; i < mine.end; i++) fill_message(i);
  for (uint32_t i = mine.begin; i < mine.end; i++) digests[i] = sha1(messages[i], sizeof(Message));
  end_region(thread);
  for (uint32_t i = mine.begin; i < mine.end; i++) examine_message(i, &findings[thread]);
}

static bool matches_test_vectors(void) {
  for (unsigned i = 0; i < sizeof TEST_VECTORS / sizeof *TEST_VECTORS; i++) {
    Digest digest = sha1(TEST_VECTORS[i].message, strlen(TEST_VECTORS[i].message));
    if (memcmp(&digest, &TEST_VECTORS[i].digest, sizeof digest) != 0) return false;
  }
  return true;
}

int main(int argc, char **argv) {
  message_count = MESSAGES[parse_arguments("sha", argc, argv)];
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.wrong_roots += findings[thread].wrong_roots;
    for (unsigned i = 0; i < DIGEST_WORDS; i++) all.combined.words[i] ^= findings[thread].combined.words[i];
  }
  bool matches = matches_test_vectors();
  printf("sha: %" PRIu32 " messages of %d square roots\n", message_count, MESSAGE_ROOTS);
  printf("xor of digests: ");
  for (unsigned i = 0; i < DIGEST_WORDS; i++) printf("%08" PRIx32, all.combined.words[i]);
  printf("\ntest vectors: %s\n", matches ? "match" : "DIFFER");
  print_verdict(all.checksum, matches && all.wrong_roots == 0);
  return 0;
}
