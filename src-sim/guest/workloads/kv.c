/*
 * Serves gets and puts from a chained hash table with a read-write lock on each bucket.
 *
 * A put is stamped with its request's number and the highest stamp wins, so the final table does not
 * depend on the schedule. Which version a get sees does, so a reply is checked but not printed: it must
 * be a whole version of the right key.
 */
#include <stdatomic.h>
#include <stdbool.h>

#include "workload.h"

#define MAX_KEYS 65536
#define KEYS_PER_BUCKET 4
#define VALUE_WORDS 8
#define REQUESTS_PER_PUT 10

static const uint32_t KEYS[SIZE_COUNT] = {128, 4096, MAX_KEYS};
static const uint32_t REQUESTS[SIZE_COUNT] = {1200, 44000, 1350000};

typedef struct {
  uint32_t stamp;
  uint32_t words[VALUE_WORDS];
} Value;

typedef struct Entry {
  struct Entry *next;
  uint32_t key;
  Value value;
} OWN_LINE Entry;

typedef struct {
  pthread_rwlock_t lock;
  Entry *first;
} OWN_LINE Bucket;

typedef struct {
  uint64_t checksum;
  uint32_t bad_replies, bad_entries;
} OWN_LINE Findings;

static uint32_t key_count, bucket_count, request_count;
static Bucket buckets[MAX_KEYS / KEYS_PER_BUCKET];
static Entry entries[MAX_KEYS];
static struct {
  atomic_uint count;
} OWN_LINE allocated;
static Findings findings[MAX_THREADS];

static inline Bucket *bucket_of(uint32_t key) {
  return &buckets[high_product(key * 0x9e3779b1u, bucket_count)];
}

static inline Entry *find(const Bucket *bucket, uint32_t key) {
  Entry *entry = bucket->first;
  while (entry && entry->key != key) entry = entry->next;
  return entry;
}

static bool get(uint32_t key, Value *reply) {
  Bucket *bucket = bucket_of(key);
  pthread_rwlock_rdlock(&bucket->lock);
  Entry *entry = find(bucket, key);
  if (entry) *reply = entry->value;
  pthread_rwlock_unlock(&bucket->lock);
  return entry != NULL;
}

static void put(uint32_t key, const Value *value) {
  Bucket *bucket = bucket_of(key);
  pthread_rwlock_wrlock(&bucket->lock);
  Entry *entry = find(bucket, key);
  if (!entry) {
    entry = &entries[atomic_fetch_add_explicit(&allocated.count, 1, memory_order_relaxed)];
    entry->key = key;
    entry->next = bucket->first;
    bucket->first = entry;
  }
  if (value->stamp >= entry->value.stamp) entry->value = *value;
  pthread_rwlock_unlock(&bucket->lock);
}

/* The cube of a uniform number, so half of the requests go to an eighth of the keys. */
static inline uint32_t key_of_request(uint32_t number) {
  uint32_t uniform = random_at(number);
  return high_product(high_product(high_product(uniform, uniform), uniform), key_count);
}

static inline bool is_put(uint32_t number) { return number % REQUESTS_PER_PUT == 0; }

/* The other keys are missing until their first put. */
static inline bool is_preloaded(uint32_t key) { return key % 4 != 3; }

/* A preloaded value has stamp 0, and request n puts stamp n + 1. */
static inline uint32_t seed_of(uint32_t key, uint32_t stamp) { return random_at(key) + stamp; }

static void put_version(uint32_t key, uint32_t stamp) {
  Value value;
  value.stamp = stamp;
  for (unsigned i = 0; i < VALUE_WORDS; i++) value.words[i] = seed_of(key, stamp) * (2 * i + 1);
  put(key, &value);
}

static inline bool is_whole(uint32_t key, const Value *value) {
  uint32_t difference = 0;
  for (unsigned i = 0; i < VALUE_WORDS; i++)
    difference |= value->words[i] ^ seed_of(key, value->stamp) * (2 * i + 1);
  return difference == 0;
}

/* Returns how many replies were wrong. */
static uint32_t serve(Range requests) {
  uint32_t bad_replies = 0;
  for (uint32_t number = requests.begin; number < requests.end; number++) {
    uint32_t key = key_of_request(number);
    Value reply;
    if (is_put(number)) put_version(key, number + 1);
    else bad_replies += get(key, &reply) ? !is_whole(key, &reply) : is_preloaded(key);
  }
  return bad_replies;
}

/* Every entry must hold a version that was put there. */
static void examine_buckets(Range mine, Findings *found) {
  for (uint32_t i = mine.begin; i < mine.end; i++)
    for (const Entry *entry = buckets[i].first; entry; entry = entry->next) {
      uint32_t key = entry->key, stamp = entry->value.stamp;
      bool was_put = stamp == 0 ? is_preloaded(key) : is_put(stamp - 1) && key_of_request(stamp - 1) == key;
      found->bad_entries += !was_put || !is_whole(key, &entry->value);
      found->checksum += checksum_term(key, (uint64_t)stamp << 32 | entry->value.words[0]);
    }
}

/* No put may have given way to an older one. */
static void look_for_lost_puts(Range puts, Findings *found) {
  for (uint32_t i = puts.begin; i < puts.end; i++) {
    uint32_t number = i * REQUESTS_PER_PUT, key = key_of_request(number);
    const Entry *entry = find(bucket_of(key), key);
    found->bad_entries += !entry || entry->value.stamp <= number;
  }
}

static void work(unsigned thread) {
  Range my_buckets = share_of(bucket_count, thread), my_keys = share_of(key_count, thread);
  for (uint32_t i = my_buckets.begin; i < my_buckets.end; i++) pthread_rwlock_init(&buckets[i].lock, NULL);
  wait_for_team();
  for (uint32_t key = my_keys.begin; key < my_keys.end; key++)
    if (is_preloaded(key)) put_version(key, 0);
  begin_region(thread);
  findings[thread].bad_replies = serve(share_of(request_count, thread));
  end_region(thread);
  examine_buckets(my_buckets, &findings[thread]);
  look_for_lost_puts(share_of(request_count / REQUESTS_PER_PUT, thread), &findings[thread]);
}

int main(int argc, char **argv) {
  Size size = parse_arguments("kv", argc, argv);
  key_count = KEYS[size];
  bucket_count = key_count / KEYS_PER_BUCKET;
  request_count = REQUESTS[size];
  run_team(work);

  Findings all = {0};
  for (unsigned thread = 0; thread < thread_count; thread++) {
    all.checksum += findings[thread].checksum;
    all.bad_replies += findings[thread].bad_replies;
    all.bad_entries += findings[thread].bad_entries;
  }
  printf("kv: %" PRIu32 " requests for %" PRIu32 " keys\n", request_count, key_count);
  printf("keys stored: %u\n", atomic_load(&allocated.count));
  printf("wrong: %" PRIu32 " replies, %" PRIu32 " entries\n", all.bad_replies, all.bad_entries);
  print_verdict(all.checksum, all.bad_replies == 0 && all.bad_entries == 0);
  return 0;
}
