/* Mutexes, spin locks and read-write locks: exclusion under contention, then each error. */
#define _GNU_SOURCE
#include <sched.h>
#include <unistd.h>

#include "show.h"

enum { THREADS = 4, ROUNDS = 1000 };

static pthread_mutex_t normal = PTHREAD_MUTEX_INITIALIZER, checked;
static pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spinlock;
static pthread_barrier_t start;
static volatile int under_normal, under_recursive, under_spinlock, written, copied, torn_reads;

/* Now and then the holder naps, so that the others run out of spins and sleep. */
static void increment(volatile int *counter) {
  int old = *counter;
  if (old % 500 == 0) usleep(20);
  else sched_yield();
  *counter = old + 1;
}

static void *contend(void *unused) {
  pthread_barrier_wait(&start);
  for (int round = 0; round < ROUNDS; round++) {
    if (round % 2) pthread_mutex_lock(&normal);
    else pthread_mutex_timedlock(&normal, in_microseconds(50000000));
    increment(&under_normal);
    pthread_mutex_unlock(&normal);

    pthread_mutex_lock(&recursive);
    pthread_mutex_lock(&recursive);
    pthread_mutex_unlock(&recursive);
    increment(&under_recursive);
    pthread_mutex_unlock(&recursive);

    pthread_spin_lock(&spinlock);
    under_spinlock++;
    pthread_spin_unlock(&spinlock);

    pthread_rwlock_wrlock(&rwlock);
    written++;
    increment(&copied);
    pthread_rwlock_unlock(&rwlock);
    pthread_rwlock_rdlock(&rwlock);
    if (written != copied) torn_reads = 1;
    pthread_rwlock_unlock(&rwlock);
  }
  return unused;
}

static void *find_them_held(void *unused) {
  SHOW_ERROR(pthread_mutex_trylock(&normal));
  SHOW_ERROR(pthread_mutex_timedlock(&normal, in_microseconds(200)));
  SHOW_ERROR(pthread_mutex_timedlock(&normal, &(struct timespec){0, -1}));
  SHOW_ERROR(pthread_mutex_trylock(&recursive));
  SHOW_ERROR(pthread_mutex_unlock(&recursive));
  SHOW_ERROR(pthread_mutex_unlock(&checked));
  SHOW_ERROR(pthread_spin_trylock(&spinlock));
  SHOW_ERROR(pthread_rwlock_trywrlock(&rwlock));
  SHOW_ERROR(pthread_rwlock_timedwrlock(&rwlock, in_microseconds(200)));
  SHOW_ERROR(pthread_rwlock_tryrdlock(&rwlock));
  SHOW_ERROR(pthread_rwlock_unlock(&rwlock));
  return unused;
}

static void *find_it_written(void *unused) {
  SHOW_ERROR(pthread_rwlock_tryrdlock(&rwlock));
  SHOW_ERROR(pthread_rwlock_timedrdlock(&rwlock, in_microseconds(200)));
  return unused;
}

int main(void) {
  pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE);
  pthread_barrier_init(&start, NULL, THREADS);
  run_threads(THREADS, contend);
  printf("%d %d %d %d %d\n", under_normal, under_recursive, under_spinlock, written, copied);
  SHOW(torn_reads);

  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  SHOW_ERROR(pthread_mutexattr_settype(&attributes, 99));
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_init(&checked, &attributes);
  SHOW_ERROR(pthread_mutex_unlock(&checked));
  SHOW_ERROR(pthread_mutex_lock(&checked));
  SHOW_ERROR(pthread_mutex_lock(&checked));
  SHOW_ERROR(pthread_mutex_trylock(&checked));
  SHOW_ERROR(pthread_mutex_trylock(&normal));
  SHOW_ERROR(pthread_mutex_trylock(&recursive));
  SHOW_ERROR(pthread_mutex_trylock(&recursive));
  SHOW_ERROR(pthread_spin_trylock(&spinlock));
  SHOW_ERROR(pthread_rwlock_rdlock(&rwlock));
  run_threads(1, find_them_held);

  SHOW_ERROR(pthread_rwlock_unlock(&rwlock));
  SHOW_ERROR(pthread_rwlock_wrlock(&rwlock));
  SHOW_ERROR(pthread_rwlock_wrlock(&rwlock));
  run_threads(1, find_it_written);
  SHOW_ERROR(pthread_mutex_destroy(&normal));
  SHOW_ERROR(pthread_mutex_unlock(&normal));
  SHOW_ERROR(pthread_mutex_destroy(&normal));
  return 0;
}
