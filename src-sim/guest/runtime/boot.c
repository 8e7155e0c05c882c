/* Hart 0's way from reset to main. */
#include "internal.h"

#define MAIN_STACK_SIZE (8 * 1024 * 1024)
#define MAX_COMMAND_LINE (1024 * 1024)

extern char **environ;
int main(int argc, char **argv, char **envp);
void __libc_init_array(void);

/* Packs the words of `line` at its start, each ended by a zero, and returns how many there are. */
static int split_words(char *line) {
  const char *from = line;
  char *to = line;
  for (int count = 0;; count++) {
    while (*from == ' ') from++;
    if (!*from) return count;
    for (bool quoted = false; *from && (quoted || *from != ' '); from++) {
      if (*from == '"') {
        quoted = !quoted;
        continue;
      }
      if (quoted && *from == '\\' && from[1]) from++;
      *to++ = *from;
    }
    if (*from) from++;
    *to++ = '\0';
  }
}

/* The line's length is unknown until the host has written it, so it goes where the heap will begin. */
static char *read_command_line(void) {
  char *line = sbrk(0);
  size_t room = unused_memory() < MAX_COMMAND_LINE ? unused_memory() : MAX_COMMAND_LINE;
  if (HOST_CALL(SYS_GET_CMDLINE, (uintptr_t)line, room) != 0)
    fail_to_start("faultline: the program's arguments are too long; pass the data in a file\n");
  sbrk(align_up(strlen(line) + 1, sizeof(char *)));
  return line;
}

static void *run_main(void *unused) {
  (void)unused;
  char *word = read_command_line();
  int argc = split_words(word);
  char **argv = sbrk(align_up((argc + 1) * sizeof *argv, CACHE_LINE));
  if (argv == (void *)-1) fail_to_start("faultline: no room for the arguments; raise the memory size\n");
  for (int i = 0; i < argc; i++, word += strlen(word) + 1) argv[i] = word;
  argv[argc] = NULL;

  __libc_init_array();
  exit(main(argc, argv, environ));
}

NORETURN void __faultline_boot(void) {
  count_harts();
  find_memory();
  /* A small machine keeps most of its memory for the heap and the other threads. */
  size_t affordable = unused_memory() / 4;
  pthread_attr_t attributes = {.__stack_size = affordable < MAIN_STACK_SIZE ? affordable : MAIN_STACK_SIZE};
  Thread *thread = affordable >= PTHREAD_STACK_MIN ? new_thread(&attributes, run_main, NULL) : NULL;
  if (!thread) fail_to_start("faultline: the program leaves no room for a stack; raise the memory size\n");
  run_thread(thread);
}
