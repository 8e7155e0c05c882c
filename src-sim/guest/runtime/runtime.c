/*
 * The whole runtime as one translation unit. Its internal names can then be static, so that none clashes
 * with a program's, and it compiles quickly enough to be built afresh for every link.
 */
#define _GNU_SOURCE

#include "atomics.c"
#include "barrier.c"
#include "boot.c"
#include "clock.c"
#include "cond.c"
#include "exit.c"
#include "files.c"
#include "futex.c"
#include "getline.c"
#include "harts.c"
#include "keys.c"
#include "libc-locks.c"
#include "memory.c"
#include "mutex.c"
#include "once.c"
#include "rwlock.c"
#include "semaphore.c"
#include "spinlock.c"
#include "stream-calls.c"
#include "stream-position.c"
#include "streams.c"
#include "string.c"
#include "system.c"
#include "thread-attributes.c"
#include "thread.c"
