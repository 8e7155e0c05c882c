/* picolibc 1.8's positions forget a character that was pushed back, as scanf does after every number. */
#include "internal.h"

#define WRAP_POSITIONING(type, seek, tell)                                                             \
  int __real_##seek(FILE *stream, type offset, int whence);                                            \
  type __real_##tell(FILE *stream);                                                                    \
                                                                                                       \
  int __wrap_##seek(FILE *stream, type offset, int whence) {                                           \
    lock_stream(stream);                                                                               \
    int result = __real_##seek(stream, offset - (whence == SEEK_CUR && stream->unget), whence);        \
    unlock_stream(stream);                                                                             \
    return result;                                                                                     \
  }                                                                                                    \
                                                                                                       \
  type __wrap_##tell(FILE *stream) {                                                                   \
    lock_stream(stream);                                                                               \
    type position = __real_##tell(stream);                                                             \
    if (position > 0 && stream->unget) position--;                                                     \
    unlock_stream(stream);                                                                             \
    return position;                                                                                   \
  }

WRAP_POSITIONING(long, fseek, ftell)
WRAP_POSITIONING(off_t, fseeko, ftello)
