/*
 * Enciphers and deciphers words with textbook RSA on a 32-bit modulus, by Montgomery multiplication.
 *
 * A modular product takes four multiply instructions and no division. Several words are raised to a power
 * side by side, so that a wide core has independent products to keep its multiplier full.
 */
#include "workload.h"

#define PRIME_P 65521u
#define PRIME_Q 65519u
#define MODULUS (PRIME_P * PRIME_Q)
#define PUBLIC_EXPONENT 2654435761u
#define GROUP_WORDS 4
#define MAX_GROUPS 90112

static const uint32_t GROUPS[SIZE_COUNT] = {80, 3072, MAX_GROUPS};

typedef struct {
  uint32_t words[GROUP_WORDS];
} Group;

typedef struct {
  uint64_t checksum;
  uint32_t cipher_sum, garbled;
} OWN_LINE Findings;

static uint32_t group_count, private_exponent;
/* With R = 2^32: the modulus's inverse modulo R, and R^2 modulo the modulus. */
static uint32_t modulus_inverse, r_squared;
static Group enciphered[MAX_GROUPS] OWN_LINE;
static Group deciphered[MAX_GROUPS] OWN_LINE;
static Findings findings[MAX_THREADS];

/* By the extended Euclidean algorithm. The two numbers must have no common factor. */
static uint32_t inverse_of(int64_t value, int64_t modulus) {
  int64_t remainder = modulus, next_remainder = value, factor = 0, next_factor = 1;
  while (next_remainder != 0) {
    int64_t quotient = remainder / next_remainder;
    int64_t new_remainder = remainder - quotient * next_remainder;
    int64_t new_factor = factor - quotient * next_factor;
    remainder = next_remainder;
    next_remainder = new_remainder;
    factor = next_factor;
    next_factor = new_factor;
  }
  return factor < 0 ? factor + modulus : factor;
}

static void make_key(void) {
  uint64_t r = (uint64_t)1 << 32;
  private_exponent = inverse_of(PUBLIC_EXPONENT, (PRIME_P - 1) * (PRIME_Q - 1));
  modulus_inverse = inverse_of(MODULUS, r);
  r_squared = (r % MODULUS) * (r % MODULUS) % MODULUS;
}

/* a b / R modulo the modulus. The multiple that is subtracted has the same low word as the product. */
static inline uint32_t montgomery_product(uint32_t a, uint32_t b) {
  uint32_t high = high_product(a, b), multiple = high_product(a * b * modulus_inverse, MODULUS);
  return high - multiple + (high < multiple ? MODULUS : 0);
}

static inline Group multiply_groups(Group a, Group b) {
#pragma GCC unroll 4
  for (unsigned i = 0; i < GROUP_WORDS; i++) a.words[i] = montgomery_product(a.words[i], b.words[i]);
  return a;
}

static inline Group group_of(uint32_t word) { return (Group){{word, word, word, word}}; }

/* Only the squares carry a factor of R, so each product with one leaves the result an ordinary number. */
__attribute__((flatten)) static Group raise_group(Group base, uint32_t exponent) {
  Group result = group_of(1), square = multiply_groups(base, group_of(r_squared));
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2) result = multiply_groups(result, square);
    square = multiply_groups(square, square);
  }
  return result;
}

static inline uint32_t message_at(uint32_t group, unsigned word) {
  return high_product(random_at(group * GROUP_WORDS + word), MODULUS);
}

static Findings examine(Range mine) {
  Findings found = {0};
  for (uint32_t group = mine.begin; group < mine.end; group++)
    for (unsigned i = 0; i < GROUP_WORDS; i++) {
      uint32_t cipher = enciphered[group].words[i], plain = deciphered[group].words[i];
      found.checksum += checksum_term(group * GROUP_WORDS + i, (uint64_t)cipher << 32 | plain);
      found.cipher_sum += cipher;
      found.garbled += plain != message_at(group, i);
    }
  return found;
}

static void work(unsigned thread) {
  Range mine = share_of(group_count, thread);
  for (uint32_t group = mine.begin; group < mine.end; group++)
    for (unsigned i = 0; i < GROUP_WORDS; i++) enciphered[group].words[i] = message_at(group, i);
  begin_region(thread);
  for (uint32_t group = mine.begin; group < mine.end; group++) {
    enciphered[group] = raise_group(enciphered[group], PUBLIC_EXPONENT);
    deciphered[group] = raise_group(enciphered[group], private_exponent);
  }
  end_region(thread);
  findings[thread] = examine(mine);
}

int main(int argc, char **argv) {
  group_count = GROUPS[parse_arguments("multiply", argc, argv)];
  make_key();
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.cipher_sum += findings[thread].cipher_sum;
    all.garbled += findings[thread].garbled;
  }
  printf("multiply: %" PRIu32 " words to the power %u modulo %u\n", group_count * GROUP_WORDS,
         PUBLIC_EXPONENT, MODULUS);
  printf("sum of ciphertext: %" PRIu32 "\n", all.cipher_sum);
  printf("garbled: %" PRIu32 "\n", all.garbled);
  print_verdict(all.checksum, all.garbled == 0);
  return 0;
}
