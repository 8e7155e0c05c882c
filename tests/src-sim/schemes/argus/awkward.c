/* Control flow that no linker tells a signer about. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf escape;
static volatile int seed = 12345;

static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static int twice(int x) { return 2 * x; }
static int square(int x) { return x * x; }
static int (*volatile const functions[])(int) = {twice, square, abs};

static __attribute__((noinline)) int table(int which, int x) {
  switch (which) {
  case 0: x += 3; /* Falls through. */
  case 1: x ^= seed; /* Falls through. */
  case 2: x <<= 1; break;
  case 3: return x / 7;
  case 4: return x % 11;
  case 5: return twice(x) - 1;
  case 6: x *= seed; /* Falls through. */
  case 7: x >>= 2; break;
  case 8: return -x;
  }
  return x;
}

static __attribute__((noinline)) int descend(int depth) {
  if (depth == 0 && seed) longjmp(escape, 9);
  return depth < 0 ? 0 : descend(depth - 1) + seed;
}

int main(void) {
  static int values[60];
  for (int i = 0; i < 60; i++) values[i] = functions[i % 3](table(i % 10, i * seed % 97) % 1000);
  qsort(values, 60, sizeof *values, ascending);
  for (int i = 0; i < 60; i += 6) printf("%d %#x %8.3f %s\n", i, values[i], values[i] / 7.0, i & 2 ? "odd" : "");
  if (setjmp(escape) == 0) descend(5);
  else puts("escaped");
  return 0;
}
