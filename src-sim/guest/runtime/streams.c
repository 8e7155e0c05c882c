/*
 * The standard streams, and what picolibc leaves out of its buffered ones: a lock for a whole call, and a
 * list of those open so that they can be flushed at exit. The linker sends calls of NAME to __wrap_NAME.
 */
#include <stdio-bufio.h>

#include "internal.h"

#define CONSOLE_BUFFER_SIZE 1024
/* One of our own in bflags. An "unbuffered" stream still gathers each call's output into one host call. */
#define FLUSH_AFTER_CALL 0x80

typedef struct __file_bufio BufferedStream;

typedef struct OpenStream {
  FILE *stream;
  struct OpenStream *next;
} OpenStream;

FILE *__real_fdopen(int descriptor, const char *mode);
int __real_fclose(FILE *stream);
int __real_fflush(FILE *stream);

static int close_standard_stream(FILE *stream) {
  int flushed = __bufio_flush(stream);
  return close_file(((BufferedStream *)stream)->fd) == 0 ? flushed : EOF;
}

static int set_buffering(FILE *stream, char *buffer, int mode, size_t size) {
  /* The standard allows a stream to keep its own buffer. */
  (void)buffer, (void)size;
  if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF) return fail_with(EINVAL);
  BufferedStream *buffered = (BufferedStream *)stream;
  lock_stream(stream);
  buffered->bflags &= ~(__BLBF | FLUSH_AFTER_CALL);
  buffered->bflags |= mode == _IOLBF ? __BLBF : mode == _IONBF ? FLUSH_AFTER_CALL : 0;
  unlock_stream(stream);
  return 0;
}

#define DEFINE_STANDARD_STREAM(name, descriptor, direction, buffering)                                 \
  static char name##_buffer[CONSOLE_BUFFER_SIZE];                                                      \
  static struct __lock name##_lock OWN_LINE = {PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};                \
  static BufferedStream name##_stream = {                                                              \
      .xfile = FDEV_SETUP_EXT(__bufio_put, __bufio_get, __bufio_flush, close_standard_stream,          \
                              __bufio_seek, set_buffering, direction | __SBUF),                        \
      .fd = descriptor,                                                                                \
      .bflags = buffering,                                                                             \
      .buf = name##_buffer,                                                                            \
      .size = CONSOLE_BUFFER_SIZE,                                                                     \
      .read = read_file,                                                                               \
      .write = write_file,                                                                             \
      .lseek = seek_file,                                                                              \
      .close = close_file,                                                                             \
      .lock = &name##_lock,                                                                            \
  };                                                                                                   \
  FILE *const name = (FILE *)&name##_stream;

DEFINE_STANDARD_STREAM(stdin, STDIN_FILENO, __SRD, 0)
/* By lines, so that a run which crashes or hangs still shows how far it got. */
DEFINE_STANDARD_STREAM(stdout, STDOUT_FILENO, __SWR, __BLBF)
DEFINE_STANDARD_STREAM(stderr, STDERR_FILENO, __SWR, FLUSH_AFTER_CALL)

static struct {
  Word lock;
  OpenStream *first;
} OWN_LINE open_streams;

/* The streams behind sprintf and sscanf are private to one call and have no lock. */
static pthread_mutex_t *mutex_of(FILE *stream) {
  return stream->flags & __SBUF ? &((BufferedStream *)stream)->lock->mutex : NULL;
}

static void lock_stream(FILE *stream) {
  if (mutex_of(stream)) pthread_mutex_lock(mutex_of(stream));
}

static int flush_output(FILE *stream) {
  return ((BufferedStream *)stream)->dir == __SWR ? __bufio_flush(stream) : 0;
}

static void unlock_stream(FILE *stream) {
  pthread_mutex_t *mutex = mutex_of(stream);
  if (!mutex) return;
  if (((BufferedStream *)stream)->bflags & FLUSH_AFTER_CALL && mutex->__depth == 1) flush_output(stream);
  pthread_mutex_unlock(mutex);
}

static int flush_all_streams(void) {
  int failed = flush_output(stdout);
  failed |= flush_output(stderr);
  lock(&open_streams.lock);
  for (OpenStream *entry = open_streams.first; entry; entry = entry->next) failed |= flush_output(entry->stream);
  unlock(&open_streams.lock);
  return failed ? EOF : 0;
}

REPLACEABLE void flockfile(FILE *stream) { lock_stream(stream); }

REPLACEABLE void funlockfile(FILE *stream) { unlock_stream(stream); }

REPLACEABLE int ftrylockfile(FILE *stream) {
  return mutex_of(stream) ? pthread_mutex_trylock(mutex_of(stream)) : 0;
}

int __wrap_fflush(FILE *stream) {
  if (!stream) return flush_all_streams();
  return stream->flags & __SBUF ? flush_output(stream) : __real_fflush(stream);
}

/* fopen and tmpfile come through here too. */
FILE *__wrap_fdopen(int descriptor, const char *mode) {
  OpenStream *entry = malloc(sizeof *entry);
  FILE *stream = entry ? __real_fdopen(descriptor, mode) : NULL;
  if (!stream) {
    free(entry);
    return NULL;
  }
  ((BufferedStream *)stream)->xfile.setvbuf = set_buffering;
  lock(&open_streams.lock);
  *entry = (OpenStream){stream, open_streams.first};
  open_streams.first = entry;
  unlock(&open_streams.lock);
  return stream;
}

int __wrap_fclose(FILE *stream) {
  lock(&open_streams.lock);
  OpenStream **link = &open_streams.first;
  while (*link && (*link)->stream != stream) link = &(*link)->next;
  OpenStream *entry = *link;
  if (entry) *link = entry->next;
  unlock(&open_streams.lock);
  free(entry);
  return __real_fclose(stream);
}
