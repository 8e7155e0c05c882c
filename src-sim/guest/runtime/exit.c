/* The ways in which a run ends. */
#include <signal.h>

#include "internal.h"

#define PROCESS_ID 1

/* picolibc's exit calls this last, after the atexit handlers and the destructors. */
void _fini(void) { flush_all_streams(); }

void _exit(int status) {
  HOST_CALL(SYS_EXIT_EXTENDED, ADP_STOPPED_APPLICATION_EXIT, status & 0xff);
  __faultline_fail();
}

REPLACEABLE void abort(void) {
  flush_all_streams();
  __faultline_fail();
}

/* Works before there is a thread, and so before stdio does. */
static void fail_to_start(const char *message) {
  write_file(STDERR_FILENO, message, strlen(message));
  __faultline_fail();
}

REPLACEABLE pid_t getpid(void) { return PROCESS_ID; }

/* raise comes here with a signal that has no handler. */
REPLACEABLE int kill(pid_t process, int signal) {
  if (process != PROCESS_ID) return fail_with(ESRCH);
  if (signal != 0) abort();
  return 0;
}
