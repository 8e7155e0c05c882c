/* Condition variables, semaphores, barriers, pthread_once, sleeps and clocks. */
#include <semaphore.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "show.h"

enum { THREADS = 4, ITEMS = 300, PHASES = 100 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t emptied = PTHREAD_COND_INITIALIZER, filled = PTHREAD_COND_INITIALIZER, gate;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_barrier_t barrier;
static sem_t turns[THREADS];
static int slot, consumed, at_gate, gate_open, initialisations, serial_threads, stale_reads;
static int phase_of[THREADS];
static unsigned relay;

/* One slot and single signals: a lost wake-up stops everything. One consumer also keeps timing out. */
static void *produce_or_consume(void *id) {
  for (int item = 1; item <= ITEMS; item++) {
    pthread_mutex_lock(&mutex);
    if ((intptr_t)id < THREADS / 2) {
      while (slot) pthread_cond_wait(&emptied, &mutex);
      slot = item;
      pthread_mutex_unlock(&mutex);
      pthread_cond_signal(&filled);
      continue;
    }
    while (!slot) {
      if ((intptr_t)id % 2) pthread_cond_timedwait(&filled, &mutex, in_microseconds(item % 20));
      else pthread_cond_wait(&filled, &mutex);
    }
    consumed += slot;
    slot = 0;
    pthread_cond_signal(&emptied);
    pthread_mutex_unlock(&mutex);
  }
  return NULL;
}

static void *meet_at_gate(void *unused) {
  pthread_mutex_lock(&mutex);
  if (++at_gate == THREADS) {
    gate_open = 1;
    pthread_cond_broadcast(&gate);
    /* POSIX allows this as soon as nobody is blocked, though the waiters have yet to return. */
    SHOW_ERROR(pthread_cond_destroy(&gate));
    memset(&gate, 0xff, sizeof gate);
  }
  while (!gate_open) pthread_cond_wait(&gate, &mutex);
  pthread_mutex_unlock(&mutex);
  return unused;
}

static void *pass_baton(void *id) {
  for (int lap = 0; lap < PHASES; lap++) {
    sem_wait(&turns[(intptr_t)id]);
    relay = relay * 31 + (intptr_t)id;
    sem_post(&turns[((intptr_t)id + 1) % THREADS]);
  }
  return NULL;
}

static void initialise_slowly(void) {
  usleep(200);
  initialisations++;
}

static void *keep_in_step(void *id) {
  pthread_once(&once, initialise_slowly);
  if (initialisations != 1) stale_reads = 1;
  for (int phase = 1; phase <= PHASES; phase++) {
    phase_of[(intptr_t)id] = phase;
    if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) serial_threads++;
    for (int other = 0; other < THREADS; other++)
      if (phase_of[other] != phase) stale_reads = 1;
    pthread_barrier_wait(&barrier);
  }
  if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) {
    SHOW_ERROR(pthread_barrier_destroy(&barrier));
    pthread_barrier_init(&barrier, NULL, 1);
  }
  return NULL;
}

static long long microseconds(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1000000LL + time.tv_nsec / 1000;
}

#define SHOW_LASTS(statement, least)                                                       \
  do {                                                                                     \
    long long start = microseconds();                                                      \
    statement;                                                                             \
    printf("%s lasts long enough: %d\n", #statement, microseconds() - start >= least - 1); \
  } while (0)

static void time_out(void) {
  pthread_mutex_lock(&mutex);
  SHOW_LASTS(SHOW_ERROR(pthread_cond_timedwait(&filled, &mutex, in_microseconds(900))), 900);
  SHOW_ERROR(pthread_cond_timedwait(&filled, &mutex, &(struct timespec){0, 1000000000}));
  SHOW_ERROR(pthread_mutex_trylock(&mutex));
  SHOW_ERRNO(sem_trywait(&turns[0]));
  SHOW_ERRNO(sem_trywait(&turns[0]));
  SHOW_LASTS(SHOW_ERRNO(sem_timedwait(&turns[0], in_microseconds(900))), 900);
  SHOW_LASTS(usleep(900), 900);
  SHOW_LASTS(nanosleep(&(struct timespec){0, 900000}, NULL), 900);
  SHOW_ERRNO(nanosleep(&(struct timespec){0, -1}, NULL));

  struct timeval before, after;
  time_t start = time(NULL);
  clock_t clocks = clock();
  gettimeofday(&before, NULL);
  SHOW(sleep(1));
  gettimeofday(&after, NULL);
  SHOW((after.tv_sec - before.tv_sec) * 1000000 + after.tv_usec - before.tv_usec >= 1000000);
  SHOW(time(NULL) > start);
  SHOW(clock() > clocks);
}

int main(void) {
  run_threads(THREADS, produce_or_consume);
  SHOW(consumed);
  pthread_cond_init(&gate, NULL);
  run_threads(THREADS, meet_at_gate);

  for (int i = 0; i < THREADS; i++) sem_init(&turns[i], 0, i == 0);
  run_threads(THREADS, pass_baton);
  int value;
  sem_getvalue(&turns[0], &value);
  printf("relay %u, value %d\n", relay, value);

  SHOW_ERROR(pthread_barrier_init(&barrier, NULL, 0));
  pthread_barrier_init(&barrier, NULL, THREADS);
  run_threads(THREADS, keep_in_step);
  printf("once %d, serial threads %d, stale reads %d\n", initialisations, serial_threads, stale_reads);
  time_out();
  return 0;
}
