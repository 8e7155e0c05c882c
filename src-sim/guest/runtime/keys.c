/* Thread-specific data. */
#include "internal.h"

/* A key's generation is odd while it exists. A value set under an earlier generation reads as null. */
static struct {
  Word generation;
  void (*volatile destructor)(void *);
} keys[PTHREAD_KEYS_MAX];

static __thread struct {
  unsigned generation;
  void *value;
} key_values[PTHREAD_KEYS_MAX];

static bool key_exists(pthread_key_t key) { return key < PTHREAD_KEYS_MAX && keys[key].generation % 2 == 1; }

static void destroy_key_values(void) {
  bool again = true;
  for (int round = 0; again && round < PTHREAD_DESTRUCTOR_ITERATIONS; round++) {
    again = false;
    for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX && keys[key].generation > 0; key++) {
      void *value = pthread_getspecific(key);
      void (*destructor)(void *) = keys[key].destructor;
      if (!value || !destructor) continue;
      key_values[key].value = NULL;
      destructor(value);
      again = true;
    }
  }
}

int pthread_key_create(pthread_key_t *created, void (*destructor)(void *)) {
  /* Through a hook, so that the threads of a program without keys have no table to clear. */
  thread_exit_hook = destroy_key_values;
  for (pthread_key_t key = 0; key < PTHREAD_KEYS_MAX; key++) {
    unsigned generation = keys[key].generation;
    if (generation % 2 == 1 || !compare_and_swap(&keys[key].generation, generation, generation + 1)) continue;
    keys[key].destructor = destructor;
    *created = key;
    return 0;
  }
  return EAGAIN;
}

int pthread_key_delete(pthread_key_t key) {
  if (!key_exists(key)) return EINVAL;
  fetch_add(&keys[key].generation, 1);
  return 0;
}

void *pthread_getspecific(pthread_key_t key) {
  return key_exists(key) && key_values[key].generation == keys[key].generation ? key_values[key].value : NULL;
}

int pthread_setspecific(pthread_key_t key, const void *value) {
  if (!key_exists(key)) return EINVAL;
  key_values[key].generation = keys[key].generation;
  key_values[key].value = (void *)value;
  return 0;
}
