/* Arguments, standard input, formatting, libm, and the order of things at start and exit. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "show.h"

__attribute__((constructor(200))) static void second(void) { puts("second constructor"); }
__attribute__((constructor(101))) static void first(void) { puts("first constructor"); }
__attribute__((destructor)) static void last(void) { printf("destructor, with no newline"); }
static void at_exit(void) { puts("atexit"); }

/* Every alignment and length around the word-sized steps of memcpy and memset. */
static unsigned hash_copies(void) {
  unsigned char from[64], to[64] = {0};
  unsigned hash = 0;
  for (int i = 0; i < 64; i++) from[i] = i + 1;
  for (volatile int offset = 0; offset < 16; offset++)
    for (volatile int length = 0; length < 44; length++) {
      memset(to + offset / 4, 0x80 + length, length + 9);
      memcpy(to + offset % 4 + 1, from + offset / 4, length);
      for (int i = 0; i < 64; i++) hash = hash * 33 + to[i];
    }
  return hash;
}

int main(int argc, char **argv) {
  atexit(at_exit);
  setvbuf(stdout, NULL, _IOLBF, 0);
  for (int option; (option = getopt(argc, argv, "vn:")) != -1;)
    printf("option %c [%s]\n", option, option == 'n' ? optarg : "");
  for (int i = optind; i < argc; i++) printf("argument [%s]\n", argv[i]);
  assert(argv[argc] == NULL);

  long long integer;
  double real;
  char word[16], *line = NULL;
  size_t capacity;
  SHOW(scanf("%lld %lf %15s ", &integer, &real, word));
  printf("%lld %f %g %10.3e %s %zu\n", integer, real, real, real, word, sizeof(int32_t));
  for (ssize_t length; (length = getline(&line, &capacity, stdin)) >= 0;) printf("line of %d\n", (int)length);
  SHOW(feof(stdin) != 0);

  printf("%.9f %.9f %.9f %.9f\n", sqrt(real), sin(real), pow(real, 1.5), log(real));
  SHOW(hash_copies());
  fputs("on standard error", stderr);
  exit(3);
}
