/* getline and getdelim, which picolibc 1.8 lacks. */
#include "internal.h"

#define FIRST_LINE_CAPACITY 128

static ssize_t read_through(char **line, size_t *capacity, int delimiter, FILE *stream) {
  size_t length = 0;
  if (!*line) *capacity = 0;
  for (int character; (character = fgetc(stream)) != EOF;) {
    if (length + 2 > *capacity) {
      size_t larger = *capacity * 2 + FIRST_LINE_CAPACITY;
      char *grown = realloc(*line, larger);
      if (!grown) return -1;
      *line = grown;
      *capacity = larger;
    }
    (*line)[length++] = character;
    if (character == delimiter) break;
  }
  if (length == 0) return -1;
  (*line)[length] = '\0';
  return length;
}

REPLACEABLE ssize_t getdelim(char **restrict line, size_t *restrict capacity, int delimiter,
                             FILE *restrict stream) {
  if (!line || !capacity) return fail_with(EINVAL);
  lock_stream(stream);
  ssize_t length = read_through(line, capacity, delimiter, stream);
  unlock_stream(stream);
  return length;
}

REPLACEABLE ssize_t getline(char **restrict line, size_t *restrict capacity, FILE *restrict stream) {
  return getdelim(line, capacity, '\n', stream);
}
