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
WRAP_WITH_LOCK(size_t, fwrite, stream, (const void *from, size_t size, size_t count, FILE *stream),
               (from, size, count, stream))
WRAP_WITH_LOCK(size_t, fread, stream, (void *to, size_t size, size_t count, FILE *stream),
               (to, size, count, stream))

/* picolibc's own fgets loses a last line that has no newline. */
char *__wrap_fgets(char *line, int size, FILE *stream) {
  if (size <= 0) return NULL;
  int length = 0, character = 0;
  lock_stream(stream);
  while (length < size - 1 && character != '\n' && (character = fgetc(stream)) != EOF) line[length++] = character;
  int has_failed = character == EOF && (length == 0 || !feof(stream));
  unlock_stream(stream);
  if (has_failed) return NULL;
  line[length] = '\0';
  return line;
}
