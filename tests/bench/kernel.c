/* Integer work that stays in the L1 cache, on which an emulator with no caches is at its fastest. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define WORDS 2048

static uint32_t table[WORDS];

int main(int argc, char **argv) {
  int rounds = argc > 1 && strcmp(argv[1], "large") == 0 ? 10000 : 10;
  uint32_t state = 1, sum = 0;
  for (int round = 0; round < rounds; round++) {
    for (int i = 0; i < WORDS; i++) {
      state ^= state << 13;
      state ^= state >> 17;
      state ^= state << 5;
      sum += table[i] * 31 + (state >> 8);
      table[i] = sum ^ state;
    }
  }
  printf("%08lx\n", (unsigned long)sum);
  return 0;
}
