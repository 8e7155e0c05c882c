/* File descriptors, over the host's files. The host seeks only to absolute offsets, so positions are kept here. */
#include <fcntl.h>
#include <sys/stat.h>

#include "internal.h"

#define MAX_FILES 128

/* SYS_OPEN's modes are fopen's, numbered. */
enum { MODE_READ = 0, MODE_WRITE = 4, MODE_APPEND = 8, MODE_PLUS = 2, MODE_BINARY = 1 };

typedef struct {
  bool open;
  int flags;
  int handle;
  off_t position;
} File;

static File file_table[MAX_FILES];
/* Covers the table, and the host's one error number from a call until it is read. */
static Lock files_lock;

static int host_failure(void) { return fail_with(__faultline_semihost(SYS_ERRNO, NULL)); }

static int open_on_host(const char *path, int mode) {
  return HOST_CALL(SYS_OPEN, (uintptr_t)path, mode, strlen(path));
}

static bool is_console(int descriptor) { return descriptor >= STDIN_FILENO && descriptor <= STDERR_FILENO; }

/* Takes the lock, which end_file_call releases. The console is opened on first use. */
static File *begin_file_call(int descriptor) {
  lock(&files_lock.word);
  if (descriptor < 0 || descriptor >= MAX_FILES) return NULL;
  File *file = &file_table[descriptor];
  if (!file->open && is_console(descriptor)) {
    static const int modes[] = {MODE_READ, MODE_WRITE, MODE_APPEND};
    int flags = descriptor == STDIN_FILENO ? O_RDONLY : O_WRONLY;
    *file = (File){.open = true, .flags = flags, .handle = open_on_host(":tt", modes[descriptor])};
  }
  return file->open ? file : NULL;
}

static long end_file_call(long result) {
  unlock(&files_lock.word);
  return result;
}

static int open_with_flags(const char *path, int flags) {
  int access = flags & O_ACCMODE;
  bool creates = flags & O_CREAT, exclusive = creates && flags & O_EXCL;
  int replacing = MODE_WRITE | MODE_BINARY | (access == O_WRONLY ? 0 : MODE_PLUS);
  int handle;
  if (creates && !exclusive && flags & O_TRUNC) {
    handle = open_on_host(path, replacing);
  } else {
    handle = open_on_host(path, MODE_READ | MODE_BINARY | (access == O_RDONLY ? 0 : MODE_PLUS));
    bool exists = handle >= 0;
    if (exists && (exclusive || flags & O_TRUNC)) HOST_CALL(SYS_CLOSE, handle);
    if (exists && exclusive) return fail_with(EEXIST);
    if (exists ? flags & O_TRUNC : creates) handle = open_on_host(path, replacing);
  }
  return handle < 0 ? host_failure() : handle;
}

static int open_file(const char *path, int flags) {
  lock(&files_lock.word);
  int descriptor = STDERR_FILENO + 1;
  while (descriptor < MAX_FILES && file_table[descriptor].open) descriptor++;
  if (descriptor == MAX_FILES) return end_file_call(fail_with(EMFILE));
  int handle = open_with_flags(path, flags);
  if (handle < 0) return end_file_call(-1);
  file_table[descriptor] = (File){.open = true, .flags = flags, .handle = handle};
  return end_file_call(descriptor);
}

static int close_file(int descriptor) {
  if (is_console(descriptor)) return 0;
  File *file = begin_file_call(descriptor);
  if (!file) return end_file_call(fail_with(EBADF));
  file->open = false;
  return end_file_call(HOST_CALL(SYS_CLOSE, file->handle) == 0 ? 0 : host_failure());
}

static off_t move_position(File *file, off_t offset, int whence) {
  off_t origin = whence == SEEK_CUR ? file->position : 0;
  if (whence == SEEK_END && (origin = HOST_CALL(SYS_FLEN, file->handle)) < 0) return host_failure();
  off_t position;
  if (__builtin_add_overflow(origin, offset, &position) || position < 0) return fail_with(EINVAL);
  if (position != file->position && HOST_CALL(SYS_SEEK, file->handle, position) != 0) return host_failure();
  return file->position = position;
}

static off_t seek_file(int descriptor, off_t offset, int whence) {
  if (is_console(descriptor)) return fail_with(ESPIPE);
  if (whence != SEEK_SET && whence != SEEK_CUR && whence != SEEK_END) return fail_with(EINVAL);
  File *file = begin_file_call(descriptor);
  return end_file_call(file ? move_position(file, offset, whence) : fail_with(EBADF));
}

/* SYS_READ and SYS_WRITE return how many bytes they did not move. */
static ssize_t transfer(int operation, File *file, const void *buffer, size_t size) {
  size_t left = HOST_CALL(operation, file->handle, (uintptr_t)buffer, size);
  if (left > size || (operation == SYS_WRITE && size > 0 && left == size)) return host_failure();
  file->position += size - left;
  return size - left;
}

static ssize_t read_file(int descriptor, void *buffer, size_t size) {
  File *file = begin_file_call(descriptor);
  if (!file || (file->flags & O_ACCMODE) == O_WRONLY) return end_file_call(fail_with(EBADF));
  return end_file_call(transfer(SYS_READ, file, buffer, size));
}

static ssize_t write_file(int descriptor, const void *buffer, size_t size) {
  File *file = begin_file_call(descriptor);
  if (!file || (file->flags & O_ACCMODE) == O_RDONLY) return end_file_call(fail_with(EBADF));
  if (file->flags & O_APPEND && move_position(file, 0, SEEK_END) < 0) return end_file_call(-1);
  return end_file_call(transfer(SYS_WRITE, file, buffer, size));
}

static int describe_file(int descriptor, struct stat *status) {
  File *file = begin_file_call(descriptor);
  if (!file) return end_file_call(fail_with(EBADF));
  off_t size = is_console(descriptor) ? 0 : HOST_CALL(SYS_FLEN, file->handle);
  *status = (struct stat){.st_mode = (is_console(descriptor) ? S_IFCHR : S_IFREG) | 0644, .st_size = size};
  return end_file_call(size < 0 ? host_failure() : 0);
}

REPLACEABLE int open(const char *path, int flags, ...) { return open_file(path, flags); }
REPLACEABLE int close(int descriptor) { return close_file(descriptor); }
REPLACEABLE ssize_t read(int descriptor, void *to, size_t size) { return read_file(descriptor, to, size); }
REPLACEABLE ssize_t write(int descriptor, const void *from, size_t size) {
  return write_file(descriptor, from, size);
}
REPLACEABLE off_t lseek(int descriptor, off_t offset, int whence) {
  return seek_file(descriptor, offset, whence);
}
REPLACEABLE int fstat(int descriptor, struct stat *status) { return describe_file(descriptor, status); }

/* Standard input and output are the experiment's data, not a person at a terminal. */
REPLACEABLE int isatty(int descriptor) {
  (void)descriptor;
  errno = ENOTTY;
  return 0;
}

REPLACEABLE int stat(const char *restrict path, struct stat *restrict status) {
  int descriptor = open_file(path, O_RDONLY);
  if (descriptor < 0) return -1;
  int result = describe_file(descriptor, status);
  close_file(descriptor);
  return result;
}

REPLACEABLE int unlink(const char *path) {
  lock(&files_lock.word);
  return end_file_call(HOST_CALL(SYS_REMOVE, (uintptr_t)path, strlen(path)) == 0 ? 0 : host_failure());
}

REPLACEABLE int rename(const char *from, const char *to) {
  lock(&files_lock.word);
  int failed = HOST_CALL(SYS_RENAME, (uintptr_t)from, strlen(from), (uintptr_t)to, strlen(to));
  return end_file_call(failed ? host_failure() : 0);
}
