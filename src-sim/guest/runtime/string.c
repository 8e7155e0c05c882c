/* picolibc's memcpy and memset go a byte at a time, which would dominate many programs' instruction counts. */
#include "internal.h"

typedef uint32_t __attribute__((may_alias)) AnyWord;

/* Or the compiler would turn these loops into calls to themselves. */
#define KEEP_LOOPS __attribute__((optimize("no-tree-loop-distribute-patterns")))

REPLACEABLE KEEP_LOOPS void *memcpy(void *restrict destination, const void *restrict source, size_t size) {
  char *to = destination, *end = to + size;
  const char *from = source;
  if (((uintptr_t)to ^ (uintptr_t)from) % 4 == 0) {
    while (to < end && (uintptr_t)to % 4) *to++ = *from++;
    for (; end - to >= 16; to += 16, from += 16)
#pragma GCC unroll 4
      for (int i = 0; i < 4; i++) ((AnyWord *)to)[i] = ((const AnyWord *)from)[i];
    for (; end - to >= 4; to += 4, from += 4) *(AnyWord *)to = *(const AnyWord *)from;
  }
  while (to < end) *to++ = *from++;
  return destination;
}

REPLACEABLE KEEP_LOOPS void *memset(void *destination, int byte, size_t size) {
  char *to = destination, *end = to + size;
  uint32_t pattern = (uint8_t)byte * 0x01010101u;
  while (to < end && (uintptr_t)to % 4) *to++ = byte;
  for (; end - to >= 32; to += 32)
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) ((AnyWord *)to)[i] = pattern;
  for (; end - to >= 4; to += 4) *(AnyWord *)to = pattern;
  while (to < end) *to++ = byte;
  return destination;
}
