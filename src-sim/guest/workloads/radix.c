/*
 * Sorts 32-bit keys a byte at a time, from the lowest. In each pass every thread counts the digits in its
 * share of the keys, the counts become places, and every thread scatters its keys to those places.
 */
#include "workload.h"

#define DIGIT_BITS 8
#define DIGITS (1 << DIGIT_BITS)
#define MAX_KEYS 2100000
#define KEYS_IN_A_PAGE 1024

static const uint32_t KEYS[SIZE_COUNT] = {2000, 70000, MAX_KEYS};

typedef struct {
  uint64_t checksum;
  uint64_t sum_before, sum_after;
  uint32_t out_of_order;
} OWN_LINE Findings;

static uint32_t key_count;
static uint32_t keys[MAX_KEYS] OWN_LINE;
static uint32_t spare_keys[MAX_KEYS] OWN_LINE;
/* How many keys with each digit a thread has; then how many of them the threads before it have. */
static uint32_t histograms[MAX_THREADS][DIGITS] OWN_LINE;
static uint32_t digit_totals[DIGITS] OWN_LINE;
static Findings findings[MAX_THREADS];

static inline unsigned digit_of(uint32_t key, unsigned shift) { return key >> shift & (DIGITS - 1); }

static void count_digits(uint32_t *histogram, const uint32_t *from, Range mine, unsigned shift) {
  memset(histogram, 0, DIGITS * sizeof *histogram);
  for (uint32_t i = mine.begin; i < mine.end; i++) histogram[digit_of(from[i], shift)]++;
}

static void accumulate_histograms(Range digits) {
  for (unsigned digit = digits.begin; digit < digits.end; digit++) {
    uint32_t total = 0;
    for (unsigned thread = 0; thread < thread_count; thread++) {
      uint32_t count = histograms[thread][digit];
      histograms[thread][digit] = total;
      total += count;
    }
    digit_totals[digit] = total;
  }
}

static void scatter(uint32_t *places, const uint32_t *from, uint32_t *to, Range mine, unsigned shift) {
  uint32_t start = 0;
  for (unsigned digit = 0; digit < DIGITS; digit++) {
    places[digit] += start;
    start += digit_totals[digit];
  }
  for (uint32_t i = mine.begin; i < mine.end; i++) to[places[digit_of(from[i], shift)]++] = from[i];
}

static void sort_by_digit(unsigned thread, const uint32_t *from, uint32_t *to, unsigned shift) {
  Range mine = share_of(key_count, thread);
  count_digits(histograms[thread], from, mine, shift);
  wait_for_team();
  accumulate_histograms(share_of(DIGITS, thread));
  wait_for_team();
  scatter(histograms[thread], from, to, mine, shift);
  wait_for_team();
}

static void work(unsigned thread) {
  Range mine = share_of(key_count, thread);
  Findings found = {0};
  for (uint32_t i = mine.begin; i < mine.end; i++) found.sum_before += keys[i] = random_at(i);
  /* Under first-touch placement, the first thread to scatter would otherwise get nearly all of these pages. */
  for (uint32_t i = mine.begin; i < mine.end; i += KEYS_IN_A_PAGE) spare_keys[i] = 0;

  begin_region(thread);
  for (unsigned shift = 0; shift < 32; shift += 2 * DIGIT_BITS) {
    sort_by_digit(thread, keys, spare_keys, shift);
    sort_by_digit(thread, spare_keys, keys, shift + DIGIT_BITS);
  }
  end_region(thread);

  for (uint32_t i = mine.begin; i < mine.end; i++) {
    found.checksum += checksum_term(i, keys[i]);
    found.sum_after += keys[i];
    found.out_of_order += i > 0 && keys[i - 1] > keys[i];
  }
  findings[thread] = found;
}

int main(int argc, char **argv) {
  key_count = KEYS[parse_arguments("radix", argc, argv)];
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.sum_before += findings[thread].sum_before;
    all.sum_after += findings[thread].sum_after;
    all.out_of_order += findings[thread].out_of_order;
  }
  printf("radix: %" PRIu32 " keys\n", key_count);
  printf("least %" PRIu32 ", median %" PRIu32 ", greatest %" PRIu32 "\n", keys[0], keys[key_count / 2],
         keys[key_count - 1]);
  printf("out of order: %" PRIu32 "\n", all.out_of_order);
  print_verdict(all.checksum, all.out_of_order == 0 && all.sum_before == all.sum_after);
  return 0;
}
