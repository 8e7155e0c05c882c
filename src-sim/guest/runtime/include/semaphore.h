/* Unnamed POSIX semaphores. */
#ifndef _SEMAPHORE_H
#define _SEMAPHORE_H
#pragma GCC system_header

#include <limits.h>
#include <time.h>

typedef struct {
  volatile unsigned __value;
} sem_t;

int sem_init(sem_t *, int, unsigned);
int sem_destroy(sem_t *);
int sem_wait(sem_t *);
int sem_trywait(sem_t *);
int sem_timedwait(sem_t *__restrict, const struct timespec *__restrict);
int sem_post(sem_t *);
int sem_getvalue(sem_t *__restrict, int *__restrict);

#endif
