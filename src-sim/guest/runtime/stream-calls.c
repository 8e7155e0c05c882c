/* picolibc locks a stream for one character at a time. These hold the lock for a whole call instead. */
#include <stdarg.h>

#include "internal.h"

#define WRAP_WITH_LOCK(type, name, locked, parameters, arguments)                                      \
  type __real_##name parameters;                                                                       \
  type __wrap_##name parameters {                                                                      \
    lock_stream(locked);                                                                               \
    type result = __real_##name arguments;                                                             \
    unlock_stream(locked);                                                                             \
    return result;                                                                                     \
  }

/* The rest of the printf and scanf families, putchar and perror all come through one of these. */
WRAP_WITH_LOCK(int, vfprintf, stream, (FILE *stream, const char *format, va_list list), (stream, format, list))
WRAP_WITH_LOCK(int, vfscanf, stream, (FILE *stream, const char *format, va_list list), (stream, format, list))
WRAP_WITH_LOCK(int, puts, stdout, (const char *text), (text))
WRAP_WITH_LOCK(int, fputs, stream, (const char *text, FILE *stream), (text, stream))
WRAP_WITH_LOCK(int, fputc, stream, (int character, FILE *stream), (character, stream))
WRAP_WITH_LOCK(char *, fgets, stream, (char *line, int size, FILE *stream), (line, size, stream))
WRAP_WITH_LOCK(size_t, fwrite, stream, (const void *from, size_t size, size_t count, FILE *stream),
               (from, size, count, stream))
WRAP_WITH_LOCK(size_t, fread, stream, (void *to, size_t size, size_t count, FILE *stream),
               (to, size, count, stream))
