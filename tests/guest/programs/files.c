/* Streams and descriptors on files. It leaves unclosed.txt for exit to flush. */
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "show.h"

static void use_streams(void) {
  static int numbers[1000], copy[1000];
  for (int i = 0; i < 1000; i++) numbers[i] = i * i;
  FILE *file = fopen("numbers.bin", "wb");
  SHOW(fwrite(numbers, sizeof *numbers, 1000, file));
  SHOW(ftell(file));
  SHOW(fclose(file));

  file = fopen("numbers.bin", "r+b");
  SHOW(fread(copy, sizeof *copy, 1000, file));
  SHOW(memcmp(numbers, copy, sizeof copy));
  SHOW(fgetc(file));
  SHOW(fseek(file, -8, SEEK_END));
  SHOW(feof(file) != 0);
  SHOW(fread(copy, sizeof *copy, 5, file));
  SHOW(copy[1]);
  rewind(file);
  SHOW(fread(copy, sizeof *copy, 1, file));
  SHOW(fseek(file, 36, SEEK_CUR));
  SHOW(ftell(file));
  SHOW(fwrite(&numbers[999], sizeof *numbers, 1, file));
  SHOW(fseek(file, -8, SEEK_CUR));
  SHOW(fread(copy, sizeof *copy, 3, file));
  printf("%d %d %d\n", copy[0], copy[1], copy[2]);
  fclose(file);
}

static void use_text(void) {
  FILE *file = fopen("text.txt", "w");
  fputs("12 first\n", file);
  fclose(file);
  file = fopen("text.txt", "a");
  fprintf(file, "%d second\n", 34);
  SHOW(fflush(NULL));

  char line[32];
  int number;
  FILE *reader = fopen("text.txt", "r");
  SHOW(fscanf(reader, "%d", &number));
  SHOW(ftell(reader));
  SHOW(fseek(reader, 1, SEEK_CUR));
  SHOW(ungetc(fgetc(reader), reader));
  rewind(reader);
  while (fgets(line, sizeof line, reader)) printf("read: %s", line);
  fclose(reader);
  fclose(file);

  SHOW(freopen("text.txt", "r", stdin) == stdin);
  SHOW(scanf("%d %31s", &number, line));
  printf("%d %s\n", number, line);
  SHOW(fclose(stdin));
}

static void read_unfinished_line(void) {
  char line[8];
  FILE *file = fopen("lines.txt", "w+");
  fputs("a long first line\nlast", file);
  rewind(file);
  SHOW(fgets(line, 1, file) == line);
  while (fgets(line, sizeof line, file)) printf("[%s]\n", line);
  SHOW(feof(file) != 0);
  puts(line);
  fclose(file);
}

static void use_descriptors(void) {
  char bytes[8] = "";
  struct stat status;
  SHOW_ERRNO(open("absent.txt", O_RDONLY));
  SHOW_ERRNO(open("text.txt", O_WRONLY | O_CREAT | O_EXCL, 0644));
  int descriptor = open("text.txt", O_RDWR | O_CREAT, 0644);
  SHOW(lseek(descriptor, 3, SEEK_SET));
  SHOW(write(descriptor, "FI", 2));
  SHOW(lseek(descriptor, -3, SEEK_CUR));
  SHOW(read(descriptor, bytes, 6));
  puts(bytes);
  SHOW_ERRNO(lseek(descriptor, -1, SEEK_SET));
  SHOW_ERRNO(close(descriptor));
  SHOW_ERRNO(close(descriptor));

  SHOW_ERRNO(rename("text.txt", "moved.txt"));
  SHOW_ERRNO(stat("moved.txt", &status));
  SHOW(status.st_size);
  SHOW_ERRNO(remove("moved.txt"));
  SHOW_ERRNO(remove("moved.txt"));
}

int main(void) {
  use_streams();
  use_text();
  read_unfinished_line();
  use_descriptors();
  fputs("flushed at exit", fopen("unclosed.txt", "w"));
  return 0;
}
