/* Adds the POSIX functions that the runtime supplies. */
#ifndef _FAULTLINE_STDIO_H
#define _FAULTLINE_STDIO_H
#pragma GCC system_header

#include <sys/features.h>
#include_next <stdio.h>

#if __POSIX_VISIBLE
void flockfile(FILE *);
int ftrylockfile(FILE *);
void funlockfile(FILE *);

/* A stream's lock is recursive, so the locking forms serve. */
#define getc_unlocked(stream) fgetc(stream)
#define getchar_unlocked() fgetc(stdin)
#define putc_unlocked(character, stream) fputc(character, stream)
#define putchar_unlocked(character) fputc(character, stdout)
#endif

#if __POSIX_VISIBLE >= 200809
#ifndef _SSIZE_T_DECLARED
typedef _ssize_t ssize_t;
#define _SSIZE_T_DECLARED
#endif
ssize_t getdelim(char **__restrict, size_t *__restrict, int, FILE *__restrict);
ssize_t getline(char **__restrict, size_t *__restrict, FILE *__restrict);
#endif

#endif
