/* The RISC-V semihosting calls that the runtime makes. */
#pragma once

#define SYS_OPEN 0x01
#define SYS_CLOSE 0x02
#define SYS_WRITE 0x05
#define SYS_READ 0x06
#define SYS_SEEK 0x0a
#define SYS_FLEN 0x0c
#define SYS_REMOVE 0x0e
#define SYS_RENAME 0x0f
#define SYS_ERRNO 0x13
#define SYS_GET_CMDLINE 0x15
#define SYS_HEAPINFO 0x16
#define SYS_EXIT 0x18
#define SYS_EXIT_EXTENDED 0x20

#define ADP_STOPPED_RUN_TIME_ERROR_UNKNOWN 0x20023
#define ADP_STOPPED_APPLICATION_EXIT 0x20026

#ifndef __ASSEMBLER__
#include <stdint.h>

int __faultline_semihost(int operation, void *parameters);

/* Makes a call whose parameter block is the remaining arguments, one word each. */
#define HOST_CALL(operation, ...) __faultline_semihost(operation, (uintptr_t[]){__VA_ARGS__})
#endif
